package verb

import (
	"context"
	"fmt"
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func init() {
	declare(&Verb{
		Signature: signature.Signature{
			Name: "hop_limit",
			Help: "The same instances, with no terminal more than so many edges from the root.",
			Params: []signature.Param{
				{Name: "hops", Type: signature.Integer, Required: true, List: true, Min: 1, Max: math.MaxInt32 - 1, Help: "the limit, which goes in the column hops"},
				{Name: "root", Type: signature.Label, Help: "a vertex, by the file's name or number; by default the instance's root or first terminal"},
			},
		},
		Group: OfData,
		Takes: Dataset,
		Gives: Dataset,
		Constraint: func(args signature.Args) instance.Constraint {
			return instance.Constraint{Kind: problem.Hop, Root: args.Text("root")}
		},
		Run: func(_ context.Context, in Thing, args signature.Args) (Thing, error) {
			hops := args.Ints("hops")
			if in.Dataset.Len()*len(hops) > value.MaxList {
				return Thing{}, fmt.Errorf("that is more instances than the limit of %d", value.MaxList)
			}
			d, err := dataset.HopLimit(in.Dataset, args.Text("root"), hops...)
			return Thing{Dataset: d}, err
		},
	}, &Verb{
		Signature:  signature.Signature{Name: "terminals_as_leaves", Help: "The same instances, in whose trees every terminal must be a leaf."},
		Group:      OfData,
		Takes:      Dataset,
		Gives:      Dataset,
		Constraint: func(signature.Args) instance.Constraint { return instance.Constraint{Kind: problem.Terminal} },
		Run: func(_ context.Context, in Thing, _ signature.Args) (Thing, error) {
			d, err := dataset.TerminalsAsLeaves(in.Dataset)
			return Thing{Dataset: d}, err
		},
	}, &Verb{
		Signature: signature.Signature{
			Name: "forest",
			Help: "The same instances, whose terminals may be in several trees with no vertex in common.",
			Params: []signature.Param{
				{Name: "roots", Type: signature.Label, List: true, Help: "vertices, by the file's names or numbers, of which each tree has one"},
				{Name: "tree_cost", Type: signature.Number, List: true, Min: 0, Max: math.Inf(1), Help: "what each tree costs; several give an instance each"},
			},
		},
		Group: OfData,
		Takes: Dataset,
		Gives: Dataset,
		Check: func(_ Kind, args signature.Args) error {
			_, err := dataset.Forest(dataset.Of(), args.Texts("roots"), args.Numbers("tree_cost")...)
			return err
		},
		Constraint: func(args signature.Args) instance.Constraint {
			return instance.Constraint{Kind: problem.Forest, Roots: args.Texts("roots")}
		},
		Run: func(_ context.Context, in Thing, args signature.Args) (Thing, error) {
			costs := args.Numbers("tree_cost")
			if in.Dataset.Len()*len(costs) > value.MaxList {
				return Thing{}, fmt.Errorf("that is more instances than the limit of %d", value.MaxList)
			}
			d, err := dataset.Forest(in.Dataset, args.Texts("roots"), costs...)
			return Thing{Dataset: d}, err
		},
	}, &Verb{
		Signature: signature.Signature{
			Name: "require_edges",
			Help: "The same instances, whose trees must have certain edges.",
			Params: []signature.Param{
				{Name: "from", Type: signature.Label, Required: true, List: true, Help: "one end of each edge, by the file's names or numbers; a list is no axis"},
				{Name: "to", Type: signature.Label, Required: true, List: true, Help: "the other end of each"},
			},
		},
		Group:      OfData,
		Takes:      Dataset,
		Gives:      Dataset,
		Constraint: func(signature.Args) instance.Constraint { return instance.Constraint{Kind: problem.RequiredEdges} },
		Run: func(_ context.Context, in Thing, args signature.Args) (Thing, error) {
			d, err := dataset.RequireEdges(in.Dataset, args.Texts("from"), args.Texts("to"))
			return Thing{Dataset: d}, err
		},
	})
}
