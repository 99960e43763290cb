package instance

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/generator"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Entry is an instance of a dataset that has not been read yet. As JSON it can
// go to another process that sees the same files.
type Entry struct {
	Set, Name string

	source   Source
	instance *Instance // in place of a source
}

// NewEntry returns the entry of an instance that is read or generated when it is needed.
func NewEntry(set, name string, source Source) Entry {
	return Entry{Set: set, Name: name, source: source}
}

// InMemory returns the entry of an instance that is at hand.
func InMemory(in *Instance) Entry {
	return Entry{Set: in.Set, Name: in.Name, instance: in, source: Source{Edges: int64(in.Graph.NumEdges())}}
}

// Renamed returns e under another name. Only an optimum with a checksum applies then, as the others were found by the old one.
func Renamed(e Entry, name string) Entry {
	if e.Name = name; e.instance == nil {
		e.source.Optima = e.source.Optima.WithChecksums()
		return e
	}
	renamed := *e.instance
	renamed.Name, e.instance = name, &renamed
	return e
}

// SourceOf returns where an entry's instance comes from, or else the instance itself.
func SourceOf(e Entry) (Source, *Instance) { return e.source, e.instance }

// Source is a part of a file, or a recipe.
type Source struct {
	Path string `json:",omitempty"`
	Part int    `json:",omitempty"`
	format.Options
	Pick        *Pick             `json:",omitempty"`
	Constraints []Constraint      `json:",omitempty"`
	Problem     problem.Kind      `json:",omitempty"` // that the start of the file shows, if not the plain one
	Quiet       bool              `json:",omitempty"` // another entry gives the file's notes
	Recipe      *generator.Recipe `json:",omitempty"`
	// Optima have the instance's name. giveOptimum chooses among them.
	Optima optima.Lookup `json:",omitzero"`
	Edges  int64         // an estimate
}

// Size estimates the number of edges without reading the instance.
func (e Entry) Size() int64 { return e.source.Edges }

// Load reads or generates the instance. The entry keeps nothing of it.
func (e Entry) Load(ctx context.Context) (*Instance, error) { return new(Loader).Load(ctx, e) }

// Loader loads entries, from any number of goroutines. It keeps the last network
// that terminals were picked in, so that a file is not read again for each seed,
// and reads ahead in a file of many instances.
type Loader struct {
	mu     sync.Mutex
	source Source // without what differs from seed to seed
	last   func() (*format.Content, error)
	ahead  readAhead
}

func (l *Loader) read(ctx context.Context, s Source) (*format.Content, error) {
	if s.Pick == nil && s.Part > 0 {
		return l.ahead.read(ctx, s)
	} else if s.Pick == nil {
		return s.read(ctx)
	}
	givesNotes := !s.Quiet
	s.Pick, s.Constraints, s.Quiet = nil, nil, false
	l.mu.Lock()
	if l.last == nil || givesNotes || !reflect.DeepEqual(s, l.source) {
		l.source, l.last = s, sync.OnceValues(func() (*format.Content, error) { return s.read(ctx) })
	}
	read := l.last
	l.mu.Unlock()
	return read()
}

// Load is Entry.Load.
func (l *Loader) Load(ctx context.Context, e Entry) (*Instance, error) {
	if e.instance != nil {
		return e.instance, nil
	}
	if e.source.Quiet {
		ctx = report.To(ctx, nil)
	}
	p, err := l.read(ctx, e.source)
	if err == nil && e.source.Pick != nil {
		p, err = e.source.Pick.apply(p, cmp.Or(e.source.Path, e.Name))
	}
	for _, c := range e.source.Constraints {
		if err == nil {
			p, err = c.apply(p, cmp.Or(e.source.Path, e.Name))
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	in := New(e.Set, e.Name, p)
	if e.source.Recipe != nil && e.source.Pick == nil {
		in.remark = "Made by Steinerbook: " + e.source.Recipe.String()
	}
	if p.Changed || e.source.Path != "" && (e.source.ChangesProblem() || e.source.Pick != nil || e.source.Constraints != nil) {
		in.remark = format.ChangedRemark
	}
	if a, b, found := spelling.Lookalikes(p.Labels.Names); found {
		report.Notef(ctx, "%s: %q and %q are read as two vertices; if they are one, spell them alike", e.source.Path, a, b)
	}
	if err := e.source.giveOptimum(ctx, in, p.Changed); err != nil {
		return nil, err
	}
	return in, nil
}

func (s Source) read(ctx context.Context) (*format.Content, error) {
	if s.Recipe != nil {
		g, err := s.Recipe.Build(ctx)
		if err != nil {
			return nil, err
		}
		return &format.Content{Graph: g, Edges: g.NumEdges(), Terminals: len(g.Terminals()), Labels: format.Labels{First: 1}}, nil
	}
	if s.Path == "" {
		return nil, errors.New("the entry is not from a dataset")
	}
	file, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	networks, err := file.Read(s.Part, s.Part+1)
	if err != nil {
		return nil, err
	}
	return networks[0], nil
}

func (s Source) open(ctx context.Context) (*format.File, error) {
	file, err := format.Open(ctx, s.Path, s.Options)
	if err == nil && s.Part >= file.Parts {
		file.Close()
		return nil, fmt.Errorf("%s has changed: it no longer holds instance %d", s.Path, s.Part+1)
	}
	return file, err
}

type entryJSON struct {
	Set, Name string
	Source    Source
}

// MarshalJSON fails for an instance that exists only in memory.
func (e Entry) MarshalJSON() ([]byte, error) {
	if e.instance != nil {
		return nil, fmt.Errorf("instance %s exists only in memory: save it and load the file", e.Name)
	}
	return json.Marshal(entryJSON{e.Set, e.Name, e.source})
}

// UnmarshalJSON undoes MarshalJSON.
func (e *Entry) UnmarshalJSON(data []byte) error {
	var decoded entryJSON
	if err := json.Unmarshal(data, &decoded); err != nil {
		return err
	}
	*e = Entry{Set: decoded.Set, Name: decoded.Name, source: decoded.Source}
	return nil
}
