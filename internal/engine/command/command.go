package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// DefaultGrace is how long PACE gives a program to print its tree after SIGTERM.
const DefaultGrace = 30 * time.Second

// Command is a line whose program has been found.
type Command struct {
	Path   string // of the program
	Words  []string
	Dir    string // where it runs
	Time   time.Duration
	Grace  time.Duration     // from SIGTERM to SIGKILL
	Hashes map[string]string // of the program and the files that the line names
	// Reached has the hashes of what those lead to: programs on the PATH, and what scripts name or import.
	Reached map[string]string

	stamps               map[string]stamp // of the files that were hashed
	edited               atomic.Bool
	scaled, undecomposed sync.Once
}

// Check returns the mistake in a line, if it has one. limit is 0 without a time.
func Check(line string, limit time.Duration) error {
	if limit == 0 && strings.Contains(line, "{time}") {
		return errors.New("the line has {time}, so give one, as in time = 10s")
	}
	_, err := split(line)
	return err
}

// Find finds the program of a line, and reads its files. It runs nothing.
func Find(ctx context.Context, line string, limit time.Duration) (*Command, error) {
	if err := Check(line, limit); err != nil {
		return nil, err
	}
	c := &Command{Time: limit, Grace: DefaultGrace}
	c.Words, _ = split(line)
	for i, word := range c.Words {
		c.Words[i] = settings.ExpandHome(word)
		if slices.Contains([]string{"|", "<", ">", ">>", "2>", "2>&1", "2>/dev/null", ";", "&&", "||"}, word) {
			report.Warnf(ctx, "warning: no shell runs a command, so %s gets %q as an argument; for a shell, write sh -c '…'", c.Words[0], word)
		}
	}
	var err error
	if c.Dir, err = os.Getwd(); err != nil {
		return nil, err
	}
	if c.Path, err = findProgram(c.Words[0]); err != nil {
		return nil, err
	}
	if err = c.hashAll(ctx); ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		report.Notef(ctx, "the rows of %s are not stored: %v", c.Words[0], err)
	}
	return c, nil
}

func findProgram(name string) (string, error) {
	path, err := exec.LookPath(name)
	info, absent := os.Stat(name)
	switch {
	case err == nil:
		return filepath.Abs(path)
	case absent != nil && filepath.Base(name) == name:
		return "", fmt.Errorf("there is no program %s on the PATH", name)
	case absent != nil:
		return "", fmt.Errorf("there is no program %s", name)
	case info.IsDir():
		return "", fmt.Errorf("%s is a folder, not a program", name)
	case filepath.Base(name) == name:
		return "", fmt.Errorf("there is no program %s on the PATH: write ./%s for the file in this folder", name, name)
	}
	return "", fmt.Errorf("%s may not be run: make it executable, or put its interpreter in front, as in python3 %s", name, name)
}
