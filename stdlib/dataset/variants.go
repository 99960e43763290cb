package dataset

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
)

// choice is one in which the instances made of a network may differ, with what it adds to a name.
type choice struct{ value, suffix string }

func choicesOf(s instance.Source) []choice {
	table := func(path string) choice { return choice{path, "-" + optima.Stem(filepath.Base(path))} }
	var all instance.Constraint
	for _, c := range s.Constraints {
		all.Roots, all.TreeCost = append(all.Roots, c.Roots...), all.TreeCost+c.TreeCost
	}
	roots, cost := strings.Join(all.Roots, "-"), textfile.FormatExact(all.TreeCost)
	return []choice{
		table(s.Prizes), table(s.VertexCosts), table(s.Groups),
		{s.Root, "-root-" + s.Root}, {roots, "-roots-" + roots}, {cost, "-tree-cost-" + cost},
	}
}

// namedByChoices adds a table's name, the roots or the cost of a tree to the name of a network that is there with several of them.
func namedByChoices(entries []Entry) []Entry {
	type place struct {
		fullName
		choice int
	}
	first, differs := map[fullName]instance.Source{}, map[place]bool{}
	for _, e := range entries {
		source, _ := instance.SourceOf(e)
		name := fullNameOf(e)
		if other, ok := first[name]; !ok {
			first[name] = source
		} else if other.Path == source.Path {
			others := choicesOf(other)
			for i, c := range choicesOf(source) {
				if c != others[i] {
					differs[place{name, i}] = true
				}
			}
		}
	}
	if len(differs) == 0 {
		return entries
	}
	named := slices.Clone(entries)
	for i, e := range entries {
		source, _ := instance.SourceOf(e)
		name, suffix := fullNameOf(e), ""
		for j, c := range choicesOf(source) {
			if c.value != "" && differs[place{name, j}] {
				suffix += c.suffix
			}
		}
		if suffix != "" {
			named[i] = instance.Renamed(e, e.Name+suffix)
		}
	}
	return named
}
