package gocell

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
)

// Get adds modules, each written as PATH or PATH@VERSION, to the go.mod in force in the working folder, and
// to its vendor folder if it has one. It makes a go.mod if there is none. A failure changes nothing.
func Get(ctx context.Context, progress io.Writer, queries []string) (goMod string, err error) {
	if goMod = goproject.GoMod("."); goMod == "" {
		if goMod, err = filepath.Abs("go.mod"); err != nil {
			return "", err
		}
		if err := os.WriteFile(goMod, []byte("module notebook\n\ngo 1.26.0\n"), 0o666); err != nil {
			return "", err
		}
		defer func() {
			if err != nil {
				err = errors.Join(err, os.Remove(goMod))
			}
		}()
	}
	p, err := goproject.Open(goproject.Of("."))
	if err != nil {
		return goMod, err
	}
	var paths []string
	vendored := p.Vendor != nil
	for _, query := range queries {
		path, version, _ := strings.Cut(query, "@")
		paths, vendored = append(paths, path), vendored && isVendored(p, path, version)
	}
	if vendored { // so a notebook that is shared with its vendor folder needs no network
		return goMod, nil
	}
	return goMod, undoOnFailure(p, func() error {
		_, err := goCommand(ctx, p, filepath.Dir(goMod), progress, append([]string{"get", "--"}, queries...)...)
		switch {
		case err != nil || p.Vendor == nil:
			return err
		case p.Vendor.ByHand:
			return checkVendor(p)
		}
		return updateVendor(ctx, progress, p.File, paths)
	})
}

// undoOnFailure puts back the project's files if a change to them fails half way.
func undoOnFailure(p *goproject.Project, change func() error) error {
	files := append(p.SumFiles(), p.File)
	for _, member := range p.Members {
		files = append(files, filepath.Join(member.Dir, "go.mod"))
	}
	before, missing := map[string][]byte{}, []string{}
	for _, file := range files {
		if content, err := os.ReadFile(file); errors.Is(err, fs.ErrNotExist) {
			missing = append(missing, file)
		} else if before[file] = content; err != nil {
			return err
		}
	}
	err := change()
	if err == nil {
		return nil
	}
	for _, file := range missing {
		_ = os.Remove(file) // mostly it is still missing
	}
	for file, content := range before {
		if now, _ := os.ReadFile(file); !bytes.Equal(now, content) {
			err = errors.Join(err, os.WriteFile(file, content, 0o666))
		}
	}
	return err
}

func goCommand(ctx context.Context, p *goproject.Project, dir string, progress io.Writer, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	if cmd.Err != nil {
		return nil, errors.New("modules need the go command, which is not on the PATH: install Go from https://go.dev/dl, or put the module in a vendor folder")
	}
	log := goLog{progress: progress}
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = dir, &log, time.Second
	if cmd.Env = append(cmd.Environ(), "GO111MODULE=on", "GOWORK=off"); p.IsWorkspace() {
		cmd.Env = append(cmd.Env, "GOWORK="+p.File)
	}
	out, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, errors.New(cmp.Or(strings.TrimSpace(log.rest+log.line), err.Error()))
	}
	return out, nil
}

// goLog passes on the go command's lines about its work, and keeps the rest for an error.
type goLog struct {
	progress   io.Writer
	line, rest string
}

var progressLine = regexp.MustCompile(`^go: (downloading|added|upgraded|downgraded|removed) `)

func (l *goLog) Write(text []byte) (int, error) {
	lines := strings.SplitAfter(l.line+string(text), "\n")
	l.line = lines[len(lines)-1]
	for _, line := range lines[:len(lines)-1] {
		if progressLine.MatchString(line) {
			fmt.Fprint(l.progress, line)
		} else {
			l.rest += line
		}
	}
	return len(text), nil
}
