package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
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
	// Prizes is a table of vertices and their prizes, and Root a vertex that a tree with prizes must have.
	Prizes string `json:",omitempty"`
	Root   string `json:",omitempty"`
}

// NoWeight as Options.Weight makes every edge weigh 1.
const NoWeight = "none"

// Poses returns the problem that the options make of any file, or "" if they leave that to the file.
func (o Options) Poses() problem.Kind {
	if o.Prizes != "" {
		return problem.Prize
	}
	return o.Metric
}

// GivesTerminals reports whether the options replace a file's terminals, with others or with prizes.
func (o Options) GivesTerminals() bool { return o.namesTerminals() || o.Prizes != "" || o.Root != "" }

func (o Options) namesTerminals() bool { return o.Terminals != nil || o.TerminalsFile != "" }

// ChangesProblem reports whether the options may make another problem of a file than it is without them.
func (o Options) ChangesProblem() bool {
	return o.GivesTerminals() || o.Weight != "" || o.Ends != nil || o.Metric != ""
}

// NamesColumns reports whether the options suit only a file with columns or attributes.
func (o Options) NamesColumns() bool { return o.Ends != nil || o.Weight != "" && o.Weight != NoWeight }

// Check returns an error for options that suit no file.
func (o Options) Check() error {
	switch {
	case o.Metric != "":
		return o.checkForPoints()
	case o.Ends != nil && (len(o.Ends) != 2 || o.Ends[0] == o.Ends[1]):
		return errors.New(`ends takes two different columns, as in ends = ["from", "to"] or --ends from,to`)
	case o.Format != "" && byName(o.Format) == nil:
		return fmt.Errorf("no format is named %q%s", o.Format, spelling.HintOrList(o.Format, Names()))
	}
	return nil
}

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
