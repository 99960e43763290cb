// Package dataset finds, reads, generates and saves Steiner tree instances.
//
// A Dataset lists instances without holding them: each Entry is read when it
// is needed, so a sweep over a large set fits in memory.
package dataset

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/prize"
)

// Instance is a Steiner tree problem with its name and what is known of its optimum.
type Instance = instance.Instance

// Entry is an instance of a dataset that has not been read yet.
type Entry = instance.Entry

// NewInstance makes an instance of a graph. Its vertices keep their numbers, from 0.
func NewInstance(name string, g *graph.Graph) *Instance {
	if g.Prizes() != nil && g.NumVertices() > 0 {
		g, _ = prize.New(g, g.Prizes()) // which cannot refuse prizes that a graph holds
	}
	return instance.New("", name, &format.Content{Graph: g, Problem: problem.UnlessPlain(problem.In(g).Rules), Edges: g.NumEdges(), Terminals: len(g.Terminals())})
}

// Dataset is an ordered list of instances, no two with the same set, name, problem and hop limit. It is immutable.
type Dataset struct{ entries []Entry }

// Of returns a dataset of instances that are in memory.
func Of(instances ...*Instance) *Dataset {
	entries := make([]Entry, len(instances))
	for i, in := range instances {
		entries[i] = instance.InMemory(in)
	}
	return newDataset(entries)
}

// Join returns the instances of several datasets as one, each instance once.
func Join(datasets ...*Dataset) *Dataset {
	var entries []Entry
	for _, d := range datasets {
		entries = append(entries, d.entries...)
	}
	return newDataset(entries)
}

// fullName is what results tell instances apart by.
type fullName struct {
	set, name string
	kind      problem.Kind
	hops      int
}

func fullNameOf(e Entry) fullName {
	kind, hops := instance.KindOf(e)
	return fullName{e.Set, e.Name, kind, hops}
}

// newDataset drops repeats, and renames different instances that share a full name.
func newDataset(entries []Entry) *Dataset {
	d := &Dataset{}
	seen, named := map[string]bool{}, map[fullName]bool{}
	for _, e := range namedByChoices(entries) {
		source, loaded := instance.SourceOf(e)
		source.Optima, source.Edges, source.Quiet = nil, 0, false
		encoded, _ := json.Marshal(source) // as entries are, which cannot fail
		identity := fmt.Sprintf("%s %p", encoded, loaded)
		if seen[identity] {
			continue
		}
		seen[identity] = true
		name := e.Name
		if named[fullNameOf(e)] && source.Path != "" && source.Part == 0 && source.Pick == nil {
			e.Name = filepath.Base(source.Path)
		}
		for number := 2; named[fullNameOf(e)]; number++ {
			e.Name = fmt.Sprintf("%s (%d)", name, number)
		}
		if loaded != nil && e.Name != name {
			e = instance.Renamed(e, e.Name)
		}
		named[fullNameOf(e)] = true
		d.entries = append(d.entries, e)
	}
	return d
}

// Entries returns the instances in order, in a new slice.
func (d *Dataset) Entries() []Entry { return slices.Clone(d.entries) }

// Len returns the number of instances.
func (d *Dataset) Len() int { return len(d.entries) }
