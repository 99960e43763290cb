package dataset

import (
	"errors"
	"fmt"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/generator"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
)

// Recipe describes a random connected graph. It gives the same one on any machine.
type Recipe struct {
	// Kind is "sparse" (weights from 1 to 10), "incidence" (weights near 100, 200
	// or 300 by the terminals at an edge's ends) or "grid" (with holes and coordinates).
	Kind string
	// Edges of 0 means twice the nodes, and Terminals of 0 a tenth of them.
	// A grid's shape decides its edges.
	Nodes, Edges, Terminals int
	Seed                    int64
}

// Generate returns a dataset with an instance for each recipe, in the set "generated".
func Generate(recipes ...Recipe) (*Dataset, error) {
	if len(recipes) == 0 {
		return nil, errors.New("there is nothing to generate")
	}
	entries := make([]Entry, len(recipes))
	for i, r := range recipes {
		r.Kind = strings.ToLower(r.Kind)
		if r.Edges == 0 && r.Kind != generator.Grid {
			r.Edges = min(2*r.Nodes, min(r.Nodes, 5)*(r.Nodes-1)/2)
		}
		if r.Terminals == 0 {
			r.Terminals = min(max(r.Nodes/10, 2), r.Nodes)
		}
		recipe := generator.Recipe(r)
		if err := recipe.Check(); err != nil {
			return nil, err
		}
		name := fmt.Sprintf("%s-n%d-m%d-t%d-s%d", r.Kind, r.Nodes, r.Edges, r.Terminals, r.Seed)
		entries[i] = generated("generated", generator.Member{Name: strings.Replace(name, "-m0-", "-", 1), Recipe: recipe})
	}
	return newDataset(entries), nil
}

func generated(set string, m generator.Member) Entry {
	source := instance.Source{Recipe: &m.Recipe, Edges: int64(m.Recipe.Edges)}
	if m.Recipe.Kind == generator.Grid {
		source.Edges = 2 * int64(m.Recipe.Nodes)
	}
	if m.Optimum > 0 {
		source.Optima = optima.Fixed(optima.Record{Lower: &m.Optimum, Upper: &m.Optimum})
	}
	return instance.NewEntry(set, m.Name, source)
}
