package verb

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
)

// origin is what save must know of how a thing came about.
type origin struct {
	inputs      []string // the files that it was loaded or read from
	interrupted bool     // its run was cut short
}

// keepOrigin makes v pass the origin of its input on to its output.
func keepOrigin(v *Verb) {
	run := v.Run
	v.Run = func(ctx context.Context, in Thing, args signature.Args) (Thing, error) {
		out, err := run(ctx, in, args)
		out.origin = originOf(in)
		out.origin.interrupted = out.origin.interrupted || err != nil // only an interrupted run gives both a thing and an error
		if v.Name == "read" {
			path, _ := filepath.Abs(settings.ExpandHome(args.Text("path")))
			out.origin.inputs = []string{path}
		}
		return out, err
	}
}

func originOf(t Thing) origin {
	o, data := t.origin, t.Dataset
	if t.Plan != nil {
		data = t.Plan.Data
	}
	if data != nil {
		o.inputs = slices.Concat(o.inputs, instance.Inputs(data.Entries()))
	}
	return o
}
