package compiled

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/version"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// Program is a compiled stage with the values of its variables.
type Program struct {
	Path   string
	Values []byte
	// Identity covers the code, the values and all that is imported.
	Identity string

	Stdout, Stderr io.Writer
}

// Folder returns where compiled stages are kept. It may not exist yet.
func Folder() (string, error) {
	cache, err := settings.CacheDir()
	return filepath.Join(cache, "stages"), err
}

// Build compiles a source, or finds that done. An error says why it cannot, in a clause.
func Build(ctx context.Context, name string, s *Source) (*Program, error) {
	if setting := os.Getenv("STEINERBOOK_INTERPRET"); setting != "" && setting != "0" {
		return nil, errors.New("STEINERBOOK_INTERPRET is set")
	}
	if s.Unbuildable != "" {
		return nil, errors.New("it " + s.Unbuildable)
	}
	folder, err := Folder()
	if err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	if err != nil {
		return nil, err
	}
	t, err := findToolchain(ctx, folder)
	if err != nil {
		return nil, err
	}
	b := &builder{toolchain: t, source: s, folder: folder}
	defer b.clean()
	modules := ""
	if s.Modules {
		if err := b.writeModule(); err != nil {
			return nil, err
		}
		if modules, err = t.modulesDigest(ctx, b.dir, s.Elsewhere); err != nil {
			return nil, err
		}
	}
	p := &Program{Values: s.Values, Identity: s.identity(version.Lang(t.version), modules), Stdout: s.Stdout, Stderr: s.Stderr}
	p.Path = filepath.Join(folder, digest(newModule(s.Files).digest, embedded().digest, modules, t.version, runtime.GOOS, runtime.GOARCH))
	if runtime.GOOS == "windows" {
		p.Path += ".exe"
	}
	if touch(p.Path) == nil {
		return p, nil
	}
	defer prune(folder)
	return p, b.compile(ctx, name, p.Path)
}

type builder struct {
	*toolchain
	source *Source
	folder string
	dir    string // of the stage's module, once that is written
}

func (b *builder) writeModule() error {
	if b.dir != "" {
		return nil
	}
	ours, err := embedded().unpack(b.folder)
	if err != nil {
		return err
	}
	files, err := moduleFiles(b.source, ours)
	if err != nil {
		return err
	}
	maps.Copy(files, b.source.Files)
	b.dir, err = module{files: files}.write(b.folder, "build-")
	return err
}

func (b *builder) clean() {
	if b.dir != "" {
		_ = os.RemoveAll(b.dir) // or prune does
	}
}

func (b *builder) compile(ctx context.Context, name, path string) error {
	if err := b.writeModule(); err != nil {
		return err
	}
	built := filepath.Join(b.dir, "worker.exe")
	// Fusing a multiplication with an addition, as Go does on arm64, would round otherwise than the interpreter.
	cmd := b.command(ctx, b.dir, "build", "-v", "-mod=mod", "-overlay="+overlayFile, "-buildvcs=false", "-ldflags=-s -w", "-gcflags="+Module+"/...=-d=fmahash=n", "-o", built)
	if !b.source.Modules {
		cmd.Env = append(cmd.Env, "CGO_ENABLED=0")
	}
	cmd.Env = append(cmd.Env, "GOTMPDIR="+b.dir) // so that an interrupt leaves nothing behind
	output := &buildOutput{bar: report.Start(ctx, "Compiling "+name, 0, report.Packages)}
	defer output.bar.Finish()
	cmd.Stderr = output
	if err := cmd.Run(); err != nil {
		if output.text.Len() > 0 {
			err = errors.New(firstComplaint(output.text.String()))
		}
		return fmt.Errorf("go could not build it: %w", err)
	}
	if err := os.Rename(built, path); err != nil && touch(path) != nil { // Windows keeps a program that is running
		return err
	}
	return nil
}

// buildOutput counts the packages that go build -v names.
type buildOutput struct {
	bar  report.Bar
	text strings.Builder
}

func (o *buildOutput) Write(p []byte) (int, error) {
	o.bar.Add(int64(bytes.Count(p, []byte("\n"))))
	return o.text.Write(p)
}

// prune keeps the entries of folder that were used last, and all that were used today.
func prune(folder string) {
	const kept = 50
	entries, _ := os.ReadDir(folder)
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files[min(kept, len(files)):] {
		if time.Since(file.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(folder, file.Name()))
		}
	}
}
