package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Options are choices about how a file is read. They go to other processes as JSON.
type Options struct {
	// Terminals, and those listed in TerminalsFile, replace the file's own.
	Terminals     []string `json:",omitempty"`
	TerminalsFile string   `json:",omitempty"`
	// Ends are two columns, by name or by position from 1.
	Ends []string `json:",omitempty"`
	// Weight is a column or an attribute, by name or by position from 1; a formula of them; or NoWeight.
	Weight string `json:",omitempty"`
	// Format, unless empty, replaces the guess.
	Format string `json:",omitempty"`
	// Metric, unless empty, says that the file is a list of points, and how lengths are measured.
	Metric problem.Kind `json:",omitempty"`
	// Prizes, VertexCosts and Groups are tables, with a vertex in each row.
	Prizes      string `json:",omitempty"`
	VertexCosts string `json:",omitempty"`
	Groups      string `json:",omitempty"`
	// Root is where a directed tree starts, or a vertex that a tree with prizes or groups must have.
	Root string `json:",omitempty"`
	// Directed makes an arc of each edge, and two of one that the file marks as going both ways.
	Directed bool `json:",omitempty"`
}

// As Options.Weight, NoWeight makes every edge weigh 1, and ZeroWeight 0 unless a column of weights has that name.
const (
	NoWeight   = "none"
	ZeroWeight = "0"
)

// Problem returns the rules that the options give to any file.
func (o Options) Problem() problem.Kind { return cmp.Or(o.Metric, o.rulesAsked()) }

func (o Options) rulesAsked() problem.Kind {
	var kinds []problem.Kind
	for _, r := range rules {
		if r.asked != nil && r.asked(o) {
			kinds = append(kinds, r.kind)
		}
	}
	return problem.Union(kinds...)
}

// SideFile is a file that options name.
type SideFile struct {
	Path *string
	Of   string // what it lists
}

// SideFiles returns those that are given.
func (o *Options) SideFiles() []SideFile {
	return slices.DeleteFunc([]SideFile{{&o.TerminalsFile, "terminals"}, {&o.Prizes, "prizes"}, {&o.VertexCosts, "vertex costs"}, {&o.Groups, "groups"}},
		func(f SideFile) bool { return *f.Path == "" })
}

// GivesTerminals reports whether the options replace a file's terminals, with others, prizes or groups.
func (o Options) GivesTerminals() bool {
	return o.namesTerminals() || o.Prizes != "" || o.Groups != "" || o.Root != ""
}

func (o Options) namesTerminals() bool { return o.Terminals != nil || o.TerminalsFile != "" }

// ChangesProblem reports whether the options may make another problem of a file than it is without them.
func (o Options) ChangesProblem() bool {
	return o.GivesTerminals() || o.Weight != "" || o.Ends != nil || o.Problem() != problem.Steiner
}

// NamesColumns reports whether the options suit only a file with columns or attributes.
func (o Options) NamesColumns() bool {
	return o.Ends != nil || o.Weight != "" && o.Weight != NoWeight && o.Weight != ZeroWeight
}

// Check returns an error for options that suit no file.
func (o Options) Check() error { return o.interpretation().check() }

// takes refuses the options that would have no effect.
func (f *Format) takes(o Options) error {
	switch {
	case f.names == nil:
	case o.Ends != nil && !f.hasEndColumns:
		return fmt.Errorf("ends chooses among columns, and the format %s says itself which the ends are", f.names[0])
	case o.NamesColumns() && f.HasTerminals:
		return fmt.Errorf("weight chooses among columns, and the format %s has only one weight for an edge", f.names[0])
	}
	return nil
}

// Names returns the names that Options.Format takes, one for each format.
func Names() (names []string) {
	for _, f := range formats {
		if f.names != nil {
			names = append(names, f.names[0])
		}
	}
	slices.Sort(names)
	return names
}

func byName(name string) *Format {
	name = squeezed(textfile.Key(name))
	if i := slices.IndexFunc(formats, func(f *Format) bool { return slices.Contains(f.names, name) }); i >= 0 {
		return formats[i]
	}
	return nil
}

// squeezed is a key without the underscores between its words.
func squeezed(key string) string { return strings.ReplaceAll(key, "_", "") }
