// Package expect has the assertions that the tests of several packages share.
package expect

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/report"
)

// Notes returns a context that collects notes, a line each. It is for work that shows no progress.
func Notes(ctx context.Context) (context.Context, fmt.Stringer) {
	n := new(notes)
	return report.To(ctx, n), n
}

type notes struct {
	strings.Builder
}

func (n *notes) Note(note report.Note) { n.WriteString(note.Text + "\n") }

// Error fails the test unless err has each of the parts in its text.
func Error(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %.300v, want one with %q", err, part)
		}
	}
}

func (*notes) Start(string, int64, report.Unit) report.Bar { return report.Unwatched }
