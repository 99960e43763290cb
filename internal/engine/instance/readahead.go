package instance

import (
	"context"
	"reflect"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
)

// aheadSize bounds the edges and vertices that are read before they are asked for.
const aheadSize = 1 << 20

// readAhead holds the next instances of a file that has many. To reach one, all before it must be parsed.
// It reads as many ahead as it has been asked for, so that one alone costs nothing more.
type readAhead struct {
	mu      sync.Mutex
	path    string
	options format.Options
	asked   int
	parts   map[int]notedNetwork
}

type notedNetwork struct {
	network *format.Content
	note    string
}

func (a *readAhead) read(ctx context.Context, s Source) (*format.Content, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if s.Path != a.path || !reflect.DeepEqual(s.Options, a.options) {
		a.path, a.options, a.asked, a.parts = s.Path, s.Options, 0, nil
	}
	a.asked++
	if _, held := a.parts[s.Part]; !held {
		if err := a.fill(ctx, s); a.parts[s.Part].network == nil { // a later instance's error is met when it is asked for
			return nil, err
		}
	}
	part := a.parts[s.Part]
	if part.note != "" {
		report.Notef(ctx, "%s", part.note)
	}
	return part.network, nil
}

func (a *readAhead) fill(ctx context.Context, s Source) error {
	a.parts = map[int]notedNetwork{}
	file, err := s.open(ctx)
	if err != nil {
		return err
	}
	defer file.Close()
	size := 0
	return file.Each(s.Part, func(n *format.Content, note string) bool {
		a.parts[s.Part+len(a.parts)] = notedNetwork{n, note}
		size += n.Edges + n.Graph.NumVertices()
		return len(a.parts) < a.asked && size < aheadSize
	})
}
