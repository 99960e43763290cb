package dataset

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/stdlib/dataset/internal/library"
)

// Options are choices about how files are read.
type Options struct {
	// Terminals are vertices, by the file's names or numbers. They replace
	// the file's own if it has any, and then its optimum does not apply.
	Terminals []string
	// TerminalsFile lists more of them: a name on each line, or in the first column of a table.
	TerminalsFile string
	// Ends are the two columns that hold an edge's ends, by name or by position from 1.
	Ends []string
	// Weight is the column or attribute that holds the weights, by name or by
	// position from 1, or a formula such as "-log(score)". With "none" every edge weighs 1, and with "0", 0.
	Weight string
	// Format, such as "graphml" or "edgelist", replaces the guess from a file's content.
	Format string
	// Metric, "rectilinear" or "euclidean", says that the files are lists of points in the plane.
	Metric string
	// Prizes is a table of vertices and their prizes, of either sign, which makes the problem prize-collecting.
	// The file's own terminals then go, and any that are given here must be in the tree.
	Prizes string
	// Root is where a directed tree starts, or a vertex that a tree with prizes or groups must have.
	Root string
}

// ProblemOptions are Options with the choices that make other problems of a file. Fill it by name.
type ProblemOptions struct {
	Options
	// Directed makes an arc of each edge, from its first end to its second, and two arcs of one that
	// the file marks as going both ways. The tree starts at Root, or else at the first terminal.
	Directed bool
	// VertexCosts is a table of vertices and what a tree pays for having each.
	VertexCosts string
	// Groups is a table of vertices and their groups. A tree must have a vertex of each group.
	// The file's own terminals then go, and any that are given here must be in the tree.
	Groups string

	_ struct{}
}

func (o ProblemOptions) forFiles() (format.Options, error) {
	options := format.Options{
		Terminals: append([]string(nil), o.Terminals...), Ends: append([]string(nil), o.Ends...), // nil if there are none
		Weight: o.Weight, Format: o.Format, Metric: problem.Kind(o.Metric), Root: o.Root,
		TerminalsFile: o.TerminalsFile, Prizes: o.Prizes, Directed: o.Directed, VertexCosts: o.VertexCosts, Groups: o.Groups,
	}
	for _, side := range options.SideFiles() {
		given := *side.Path
		*side.Path = library.Absolute(given)
		if _, err := os.Stat(*side.Path); err != nil {
			return options, fmt.Errorf("cannot read the %s in %s: %w", side.Of, given, errors.Unwrap(err))
		}
	}
	return options, options.Check()
}

// Load lists the instances that each argument names: a set ("B", "sample",
// "pace2018/Track3"), an instance ("b01", "Track3/instance001"), a file, one of
// a file's instances ("dv80.txt#3"), a folder or a glob. It downloads a
// published set that is missing. A file that cannot be read fails only the Load
// of its own entry. An entry's file and optima are read as they are when it is loaded.
func Load(ctx context.Context, what ...string) (*Dataset, error) {
	return LoadWith(ctx, Options{}, what...)
}

// LoadWith is Load with options.
func LoadWith(ctx context.Context, options Options, what ...string) (*Dataset, error) {
	return LoadProblem(ctx, ProblemOptions{Options: options}, what...)
}

// LoadProblem is LoadWith for arcs, vertex costs and groups too.
func LoadProblem(ctx context.Context, options ProblemOptions, what ...string) (*Dataset, error) {
	if len(what) == 0 {
		return nil, errors.New("there is nothing to load: name a set, an instance, a file or a folder")
	}
	forFiles, err := options.forFiles()
	if err != nil {
		return nil, err
	}
	l := newLoader(ctx, forFiles)
	// All names are checked first, so that a misspelt one starts no download.
	var selections []selection
	for _, name := range what {
		found, err := l.resolve(name)
		if err != nil {
			return nil, err
		}
		selections = append(selections, found...)
	}
	var entries []Entry
	for _, s := range selections {
		listed, err := l.list(s)
		if err != nil {
			return nil, err
		}
		entries = append(entries, listed...)
	}
	return newDataset(entries), nil
}

// loader holds what one call of Load has looked up.
type loader struct {
	ctx     context.Context
	options format.Options
	library *library.Library
	sets    []*namedSet
	tables  map[string]*optima.File // by path; nil for a file that is not one
	beside  map[string][]*optima.File
	names   map[string][]string // of the instances in each folder that has a table
	// While a selection is listed: the last kind of file to take from a folder, and the names of those left out.
	lastKind fileKind
	skipped  []string
	noted    map[string]bool
}

func newLoader(ctx context.Context, options format.Options) *loader {
	l := &loader{
		ctx: ctx, options: options, library: library.Open(),
		tables: map[string]*optima.File{}, beside: map[string][]*optima.File{},
		names: map[string][]string{}, noted: map[string]bool{},
	}
	l.sets = namedSets(l.library)
	return l
}

// once sends a note or a warning, unless this call of Load has sent it already.
func (l *loader) once(send func(context.Context, string, ...any), format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !l.noted[note] {
		l.noted[note] = true
		send(l.ctx, "%s", note)
	}
}

func (l *loader) list(s selection) (entries []Entry, err error) {
	for l.lastKind = instanceFile; l.lastKind < otherFile && len(entries) == 0 && err == nil; l.lastKind++ {
		if l.skipped = nil; s.set != nil {
			entries, err = l.listSet(s.set, s.pattern)
		} else {
			entries, err = l.listPaths(s.paths, s.sifted)
		}
	}
	if len(l.skipped) > 0 {
		l.once(report.Warnf, "left out, as not instances: %s", words.Some(l.skipped, 5))
	}
	switch {
	case err != nil:
		return nil, err
	case s.part > len(entries):
		return nil, fmt.Errorf("cannot load %q: the file's last instance is number %d", s.what, len(entries))
	case s.part > 0:
		return entries[s.part-1 : s.part], nil
	case len(entries) == 0:
		return nil, fmt.Errorf("there are no instances in %q", s.what)
	}
	return entries, nil
}
