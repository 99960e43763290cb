package verb

import (
	"context"
	"errors"
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/internal/engine/value"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

func init() { declare(whereVerb, deriveVerb, bestVerb, compareVerb, readVerb) }

var whereVerb = &Verb{
	Signature: signature.Signature{
		Name:    "where",
		Help:    "Keeps the rows that meet every condition, and have the given values in the given columns.",
		Unnamed: &signature.Param{Name: "condition", Type: signature.Condition, Help: "a formula, such as nodes > 500 and gap <= 1"},
		Rest:    &signature.Param{Name: "value", Type: signature.Label, List: true, Help: `a value or a list, such as sph, [0.3, 0.5] or "b01"`},
	},
	Group: OfResults,
	Takes: Results,
	Gives: Results,
	Check: func(_ Kind, args signature.Args) error {
		if len(args) == 0 {
			return errors.New("where needs a condition, as in where(heuristic = sph)")
		}
		return nil
	},
	Run: func(_ context.Context, in Thing, args signature.Args) (_ Thing, err error) {
		for _, arg := range args {
			if arg.Name == "" {
				in.Results, err = in.Results.Filter(arg.Value.(Formula).over(in.Results))
			} else {
				in.Results, err = in.Results.Where(arg.Name, args.Texts(arg.Name)...)
			}
			if err != nil {
				break
			}
		}
		return in, err
	},
}

var deriveVerb = &Verb{
	Signature: signature.Signature{
		Name: "derive",
		Help: "Adds columns that formulas give. Each may use those before it.",
		Rest: &signature.Param{Name: "formula", Type: signature.Formula, Help: "such as edges / nodes"},
	},
	Group: OfResults,
	Takes: Results,
	Gives: Results,
	Adds: func(args signature.Args) (names []string) {
		for _, arg := range args {
			names = append(names, arg.Name)
		}
		return names
	},
	Check: func(_ Kind, args signature.Args) error {
		if len(args) == 0 {
			return errors.New("derive needs a name and a formula, as in derive(share = terminals / nodes)")
		}
		return nil
	},
	Run: func(_ context.Context, in Thing, args signature.Args) (_ Thing, err error) {
		for _, arg := range args {
			if in.Results, err = in.Results.Derive(arg.Name, arg.Value.(Formula).over(in.Results)); err != nil {
				break
			}
		}
		return in, err
	},
}

var bestVerb = &Verb{
	Signature: signature.Signature{
		Name: "best",
		Help: "Keeps, for each instance and other axis, the value of an axis that has the least mean cost. best(run) keeps the cheapest run.",
		Params: []signature.Param{
			{Name: "column", Type: signature.Column, Default: value.Text("alpha"), Help: "the axis, method or run"},
			{Name: "folds", Type: signature.Integer, Min: 2, Max: math.Inf(1), Help: "chooses on the other instances of the set, in so many folds, and not in hindsight"},
		},
	},
	Group: OfResults,
	Takes: Results,
	Gives: Results,
	Run: func(_ context.Context, in Thing, args signature.Args) (Thing, error) {
		r, err := in.Results.Best(args.Text("column"), args.Int("folds"))
		return Thing{Results: r}, err
	},
}

var compareVerb = &Verb{
	Signature: signature.Signature{
		Name: "compare",
		Help: "Pairs methods with a baseline by instance: shares better, equal and worse, the mean difference with its interval, and Wilcoxon's test.",
		Params: []signature.Param{
			{Name: "by", Type: signature.Column, Help: "the axis; by default the one that has the baseline"},
			{Name: "against", Type: signature.Label, Help: "the baseline; by default none, or else the axis's first value"},
			{Name: "value", Type: signature.Column, Default: value.Text("gap"), Help: "the column that is compared"},
			{Name: "per", Type: signature.Column, List: true, Help: "a column, such as set, whose values are compared apart"},
			{Name: "better", Type: signature.Label, Choices: []string{"lower", "higher"}, Help: "which way is better, for a column that does not say; without it, the headings are lower and higher"},
		},
	},
	Group: OfResults,
	Takes: Results,
	Gives: Comparison,
	Run: func(_ context.Context, in Thing, args signature.Args) (_ Thing, err error) {
		if args.Has("better") {
			if in.Results, err = in.Results.WithBetter(args.Text("value"), args.Text("better")); err != nil {
				return Thing{}, err
			}
		}
		c, err := in.Results.Compare(results.CompareOptions{By: args.Text("by"), Against: args.Text("against"), Value: args.Text("value"), Per: args.Texts("per")})
		return Thing{Comparison: c}, err
	},
}

var readVerb = &Verb{
	Signature: signature.Signature{
		Name:   "read",
		Help:   "Loads results that save wrote.",
		Params: []signature.Param{{Name: "path", Type: signature.Text, Required: true, Help: "the CSV file"}},
	},
	Group: OfResults,
	Gives: Results,
	Run: func(ctx context.Context, _ Thing, args signature.Args) (Thing, error) {
		r, err := results.Read(ctx, args.Text("path"))
		return Thing{Results: r}, err
	},
}
