package command

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
)

const (
	// A program may print this much, and so much more for each vertex.
	maxOutput, outputPerVertex = 16 << 20, 32
	// This much of the end of its standard error goes into a failed row.
	tailBytes, tailLines = 500, 5
)

// job is one run of a program.
type job struct {
	Path  string
	Words []string
	Dir   string
	Time  time.Duration
	Grace time.Duration
	// Scratch is a folder to remove at the end, even if we are killed.
	Scratch string
}

// ending is how a job ended.
type ending struct {
	Seconds  float64
	Failure  string // why it did not start, or its status unless that is success
	TimedOut bool   // it was asked to stop
	Killed   bool   // it did not
}

// Solve runs the program on a problem, in the graph that a builder sees, whose tree decomposition
// may be nil. It returns the solution, which it has checked, and the seconds that the program took.
func (c *Command) Solve(ctx context.Context, p problem.Problem, g *graph.Graph, decomposition []byte, seed int64) (s problem.Solution, seconds float64, err error) {
	whole, scaled, err := wholeWeights(p, g)
	if err != nil {
		return s, 0, err
	}
	if scaled {
		c.scaled.Do(func() {
			report.Notef(ctx, "PACE's form has whole weights, so %s gets them scaled by a power of ten and rounded; costs are in the true weights", c.Words[0])
		})
	}
	network := &format.Content{Graph: whole, Problem: p, Labels: format.Labels{First: 1}, Decomposition: decomposition}
	output, err := c.Run(ctx, seed, g.NumVertices(), func(w io.Writer) error { return format.WritePACE(w, network) })
	if err != nil {
		return s, 0, err
	}
	text, err := textfile.New(ctx, bytes.NewReader(output.Text), "its output")
	if err != nil {
		return s, 0, output.Explain(err)
	}
	if s, err = network.ReadSolution(text, text.Name); s.Graph == whole {
		s.Graph = g
	}
	return s, output.Seconds, output.Explain(err)
}

// NoteLostDecomposition says, once, that the program does not get an instance's tree decomposition.
func (c *Command) NoteLostDecomposition(ctx context.Context) {
	c.undecomposed.Do(func() {
		report.Notef(ctx, "%s gets no tree decomposition, as the file's is not one of the reduced graph: leave out reduce if it needs one", c.Words[0])
	})
}

// Output is what a program printed before it ended in good order.
type Output struct {
	Text    []byte
	Seconds float64

	timedOut time.Duration
	stderr   tail
}

// Run runs the program on the instance that write writes, which has so many vertices.
func (c *Command) Run(ctx context.Context, seed int64, vertices int, write func(io.Writer) error) (*Output, error) {
	scratch, err := os.MkdirTemp("", "steinerbook-command-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	file, err := os.Create(filepath.Join(scratch, "instance.gr")) // never the instance's own name, which could mean something to a shell
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if err := write(file); err != nil {
		return nil, err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}

	j := job{Path: c.Path, Words: slices.Clone(c.Words), Dir: c.Dir, Time: c.Time, Grace: c.Grace, Scratch: scratch}
	fill := strings.NewReplacer("{file}", file.Name(), "{seed}", strconv.FormatInt(seed, 10), "{time}", strconv.FormatFloat(c.Time.Seconds(), 'f', -1, 64))
	var stdin io.Reader = file
	for i, word := range j.Words {
		if j.Words[i] = fill.Replace(word); strings.Contains(word, "{file}") {
			stdin = nil
		}
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	output, stdout := new(Output), &bounded{limit: maxOutput + outputPerVertex*vertices, stop: stop}
	end, err := j.run(running, stdin, stdout, &output.stderr)
	c.noteEdits(ctx)
	switch {
	case running.Err() != nil:
		err = context.Cause(running)
	case err != nil:
	case end.Killed:
		err = fmt.Errorf("it was killed, as it went on for %v past its time of %v; grace sets how long it may", c.Grace, c.Time)
	case end.TimedOut: // its status may well be that of the signal
		output.timedOut = c.Time
	case end.Failure != "":
		err = errors.New("it failed: " + end.Failure)
	}
	output.Text, output.Seconds = stdout.text, end.Seconds
	if err == nil && len(bytes.TrimSpace(output.Text)) == 0 {
		err = errors.New("it printed no tree")
	}
	return output, output.Explain(err)
}

// Explain adds to an error, if there is one, that the time ran out, and the end of the program's standard error.
func (o *Output) Explain(err error) error {
	if err == nil {
		return nil
	}
	if o.timedOut > 0 {
		err = fmt.Errorf("its time of %v ran out, and %w", o.timedOut, err)
	}
	if text := o.stderr.String(); text != "" {
		return fmt.Errorf("%w; its standard error ends: %s", err, text)
	}
	return err
}

// bounded keeps what is written to it, and stops the program past a limit.
type bounded struct {
	text  []byte
	limit int
	stop  context.CancelCauseFunc
}

func (b *bounded) Write(p []byte) (int, error) {
	if len(b.text)+len(p) > b.limit {
		b.stop(fmt.Errorf("it printed more than %d MB, which is the limit", b.limit>>20))
	} else {
		b.text = append(b.text, p...)
	}
	return len(p), nil
}

// tail keeps the end of what is written to it.
type tail struct{ text []byte }

func (t *tail) Write(p []byte) (int, error) {
	t.text = append(t.text, p[max(0, len(p)-tailBytes):]...)
	t.text = t.text[max(0, len(t.text)-tailBytes):]
	return len(p), nil
}

// String returns the last lines as one, without the characters that would steer a terminal.
func (t *tail) String() string {
	var lines []string
	for line := range strings.Lines(strings.ToValidUTF8(string(t.text), "")) {
		if words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return strings.Join(lines[max(0, len(lines)-tailLines):], " | ")
}
