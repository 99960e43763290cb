package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// interpretation is what differs between reading a file as a network and as a list of points.
type interpretation interface {
	// check returns an error for options that suit no file.
	check() error
	detect(f *File) (_ *Format, recognised bool)
	// problemIn returns the problem of the finished graph, or nil for the plain one.
	problemIn(d *parsed, g *graph.Graph) (problem.Problem, error)
}

type asNetwork struct{ Options }

func (o asNetwork) check() error {
	switch {
	case o.Ends != nil && (len(o.Ends) != 2 || o.Ends[0] == o.Ends[1]):
		return errors.New(`ends takes two different columns, as in ends = ["from", "to"] or --ends from,to`)
	case o.Format != "" && byName(o.Format) == nil:
		return fmt.Errorf("no format is named %q%s", o.Format, spelling.HintOrList(o.Format, Names()))
	}
	return nil
}

func (o asNetwork) detect(f *File) (_ *Format, recognised bool) {
	recognises := func(format *Format) bool { return format.recognise != nil && format.recognise(f) }
	if asked := byName(o.Format); asked == edgeList && recognises(networkx) {
		return networkx, true
	} else if asked != nil {
		recognises(asked) // for the counts that it finds
		return asked, true
	}
	if i := slices.IndexFunc(formats, recognises); i >= 0 {
		return formats[i], formats[i].names != nil
	}
	return edgeList, false
}

// problemIn takes the lack of a root for no error yet, since a forest needs none.
func (asNetwork) problemIn(d *parsed, g *graph.Graph) (_ problem.Problem, err error) {
	p := d.rules
	p.Graph = g
	for _, r := range rules {
		if err == nil && r.beforeRoot != nil {
			p, err = r.beforeRoot(d, p)
		}
	}
	if err == nil && d.root != nil && d.fromRoot {
		p, err = p.Rooted(*d.root)
	}
	for _, r := range rules {
		if err == nil && r.afterRoot != nil {
			p, err = r.afterRoot(d, p)
		}
	}
	return problem.UnlessPlain(p), err
}
