package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/steinerbook/steinerbook/internal/base/report"
)

// quietFor is how long work may take without showing a bar.
const quietFor = 300 * time.Millisecond

// stderrReporter writes notes to standard error, and a progress bar if that is a terminal.
type stderrReporter struct {
	mu    sync.Mutex
	shown *progressbar.ProgressBar
}

func (r *stderrReporter) Note(note report.Note) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.shown != nil {
		_ = r.shown.Clear()
	}
	fmt.Fprintln(os.Stderr, note.Text)
}

func (r *stderrReporter) Start(label string, total int64, unit report.Unit) report.Bar {
	if total <= 0 {
		total = -1
	}
	return &terminalBar{reporter: r, quietUntil: time.Now().Add(quietFor),
		bar: progressbar.NewOptions64(total,
			progressbar.OptionSetDescription(label),
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))),
			progressbar.OptionShowBytes(unit == report.Bytes),
			progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetWidth(20),
			progressbar.OptionClearOnFinish()),
	}
}

type terminalBar struct {
	reporter   *stderrReporter
	quietUntil time.Time
	bar        *progressbar.ProgressBar
	unshown    int64
}

func (b *terminalBar) Add(n int64) {
	b.reporter.mu.Lock()
	defer b.reporter.mu.Unlock()
	if b.unshown += n; time.Now().After(b.quietUntil) {
		_ = b.bar.Add64(b.unshown)
		b.reporter.shown, b.unshown = b.bar, 0
	}
}

func (b *terminalBar) Finish() {
	b.reporter.mu.Lock()
	defer b.reporter.mu.Unlock()
	if b.reporter.shown == b.bar {
		_ = b.bar.Finish()
		b.reporter.shown = nil
	}
}
