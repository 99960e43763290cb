package dataset

import (
	"path/filepath"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
)

// namedByPrizes adds the table's name or the root to the name of a network that is
// there with several of them. No optimum applies then, as it was found by the one name.
func namedByPrizes(entries []Entry) []Entry {
	first, tablesDiffer, rootsDiffer := map[fullName]instance.Source{}, map[fullName]bool{}, map[fullName]bool{}
	for _, e := range entries {
		source, _ := instance.SourceOf(e)
		name := fullNameOf(e)
		if other, ok := first[name]; !ok {
			first[name] = source
		} else if other.Path == source.Path {
			tablesDiffer[name] = tablesDiffer[name] || other.Prizes != source.Prizes
			rootsDiffer[name] = rootsDiffer[name] || other.Root != source.Root
		}
	}
	named := slices.Clone(entries)
	for i, e := range entries {
		source, _ := instance.SourceOf(e)
		suffix := ""
		if tablesDiffer[fullNameOf(e)] && source.Prizes != "" {
			suffix = "-" + optima.Stem(filepath.Base(source.Prizes))
		}
		if rootsDiffer[fullNameOf(e)] && source.Root != "" {
			suffix += "-root-" + source.Root
		}
		if suffix != "" {
			source.Optima = source.Optima.WithChecksums()
			named[i] = instance.NewEntry(e.Set, e.Name+suffix, source)
		}
	}
	return named
}
