package kernel_test

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/kernel/internal/exchange"
	"github.com/steinerbook/steinerbook/kernel/internal/supervisor"
)

// tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Context() context.Context
	Cleanup(func())
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// live is a running kernel, and the front end that collects what a cell shows.
type live struct {
	*supervisor.Supervisor
	t   tester
	dir string

	mu      sync.Mutex
	shown   strings.Builder
	onShown func(text string)
}

// interpretStages gives a test's kernels a store of their own, and spares them the compiler.
func interpretStages(t *testing.T) {
	t.Setenv("STEINERBOOK_CACHE", t.TempDir())
	t.Setenv("STEINERBOOK_INTERPRET", "1")
}

func start(t tester, dir string, flags settings.Flags) *live {
	k := &live{Supervisor: supervisor.New(exchange.Setup{Dir: dir, Flags: flags}), t: t, dir: dir}
	t.Cleanup(k.Close)
	return k
}

func (k *live) Show(o exchange.Output) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.shown.WriteString(o.Text + o.Data.Text("text/plain")); k.onShown != nil {
		k.onShown(k.shown.String())
	}
}

func (*live) Progress(exchange.Progress)              {}
func (*live) ReadLine(context.Context) (string, bool) { return "", false }

// try returns what a cell shows, and its error.
func (k *live) try(ctx context.Context, cell string) (shown, failure string) {
	if f := k.Execute(ctx, cell, k).Failure; f != nil {
		failure = f.Message
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	defer k.shown.Reset()
	return k.shown.String(), failure
}

// run returns what the last of the cells shows.
func (k *live) run(cells ...string) (shown string) {
	k.t.Helper()
	for _, cell := range cells {
		var failure string
		if shown, failure = k.try(k.t.Context(), cell); failure != "" {
			k.t.Fatalf("%s\n--- failed:\n%s", cell, failure)
		}
	}
	return shown
}

// rows runs a cell that ends in results or a plan, and returns their rows without the times.
func (k *live) rows(cell string) (rows []map[string]string) {
	k.t.Helper()
	path := filepath.Join(k.dir, "rows.csv")
	k.run(cell + ` |> save("rows.csv")`)
	text, err := os.ReadFile(path)
	if err != nil {
		k.t.Fatalf("%v", err)
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil || os.Remove(path) != nil {
		k.t.Fatalf("%v in\n%s", err, text)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			if !strings.Contains(name, "seconds") {
				row[name] = record[i]
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// expect wants these values in a column of the rows of a cell, with spaces between them.
func (k *live) expect(cell, column, want string) {
	k.t.Helper()
	var got []string
	for _, row := range k.rows(cell) {
		got = append(got, row[column]+row["error"])
	}
	if strings.Join(got, " ") != want {
		k.t.Errorf("%s\n--- gave %s = %q, want %s", cell, column, got, want)
	}
}

func (k *live) write(name, text string) {
	k.t.Helper()
	path := filepath.Join(k.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		k.t.Fatalf("%v", err)
	} else if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		k.t.Fatalf("%v", err)
	}
}
