package format

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
)

func readText(ctx context.Context, name, text string, options Options) (*Content, error) {
	f, err := New(ctx, strings.NewReader(text), name, options)
	if err != nil {
		return nil, err
	}
	networks, err := f.Read(0, f.Parts)
	if err != nil {
		return nil, err
	}
	return networks[len(networks)-1], nil
}

// describe returns such as "A-B:4 B-C:2 | A C".
func describe(n *Content) string {
	var words []string
	for e := range n.Graph.NumEdges() {
		edge := n.Graph.Edge(e)
		words = append(words, fmt.Sprintf("%s-%s:%v", n.Labels.Of(edge.U), n.Labels.Of(edge.V), edge.Weight))
	}
	for i, t := range n.Graph.Terminals() {
		if i == 0 {
			words = append(words, "|")
		}
		words = append(words, n.Labels.Of(t))
	}
	return strings.Join(words, " ")
}

// reading is a text with the graph that it holds and a part of its note, or else with a part of its error.
type reading struct {
	text    string
	options Options
	graph   string
	says    string
}

const silent = "no note"

func checkReadings(t *testing.T, name string, readings []reading) {
	t.Helper()
	for _, r := range readings {
		ctx, notes := expect.Notes(t.Context())
		n, err := readText(ctx, name, r.text, r.options)
		switch {
		case r.graph == "" && err == nil:
			t.Errorf("%.200q: got %s (%s), want an error with %q", r.text, describe(n), notes, r.says)
		case r.graph == "":
			if !strings.Contains(err.Error(), r.says) || !strings.Contains(err.Error(), name) {
				t.Errorf("%.200q: got the error %v, want one with %q", r.text, err, r.says)
			}
		case err != nil:
			t.Errorf("%.200q: %v", r.text, err)
		case describe(n) != r.graph:
			t.Errorf("%.200q: got %s, want %s", r.text, describe(n), r.graph)
		case r.says == silent && notes.String() != "", r.says != silent && !strings.Contains(notes.String(), r.says):
			t.Errorf("%.200q: got the notes %q, want %q", r.text, notes, r.says)
		}
	}
}

func readFile(t *testing.T, path string, options Options) (*Content, error) {
	t.Helper()
	f, err := Open(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	networks, err := f.Read(0, 1)
	if err != nil {
		return nil, err
	}
	return networks[0], nil
}
