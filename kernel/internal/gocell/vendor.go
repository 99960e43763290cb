package gocell

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	gomodule "golang.org/x/mod/module"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
)

// isVendored reports whether the project requires this version of a package's module, and has it in its vendor folder.
func isVendored(p *goproject.Project, path, version string) bool {
	m := p.Vendor.ModuleOf(path)
	return version != "" && m.Version == version && p.Requires[m.Path] == version && p.CheckVendored(m) == nil &&
		(m.Path == path || slices.Contains(m.Packages, path))
}

// checkVendor returns an error if the project's files have come to ask for other versions than its vendor folder had.
func checkVendor(before *goproject.Project) error {
	now, err := goproject.Open(before.File)
	if err != nil {
		return err
	}
	for _, m := range before.Vendor.Modules {
		if now.CheckVendored(m) != nil {
			return fmt.Errorf("%s would hide the new version, and was not made by go mod vendor: remove it first", filepath.Join(before.Vendor.Dir, m.Path))
		}
	}
	return nil
}

// updateVendor brings the vendor folder in line with the project's files, and adds those of the paths that are packages.
// Unlike go mod vendor alone, it keeps the packages that only cells import, and edits to modules whose version stays.
func updateVendor(ctx context.Context, progress io.Writer, project string, paths []string) error {
	p, err := goproject.Open(project)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(p.Dir(), ".vendor-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	for _, m := range p.Vendor.Modules {
		paths = append(paths, m.Packages...)
	}
	next, err := makeVendor(ctx, progress, p, scratch, paths)
	if err != nil {
		return err
	}
	if err := keepUnchanged(p, next); err != nil {
		return err
	}
	old := filepath.Join(scratch, "old")
	if err := os.Rename(p.Vendor.Dir, old); err != nil {
		return err
	}
	if err := os.Rename(next.Dir, p.Vendor.Dir); err != nil {
		return errors.Join(err, os.Rename(old, p.Vendor.Dir))
	}
	return nil
}

// makeVendor has the go command write a vendor folder under scratch, as if the project had a file that imports paths.
func makeVendor(ctx context.Context, progress io.Writer, p *goproject.Project, scratch string, paths []string) (*goproject.Vendor, error) {
	source := "package cells\n"
	for _, path := range paths {
		if gomodule.CheckImportPath(path) == nil {
			source += fmt.Sprintf("import _ %q\n", path)
		}
	}
	imports, overlay, dir := filepath.Join(scratch, "imports"), filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "new")
	replaced, _ := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(p.Members[0].Dir, "steinerbook-cells", "cells.go"): imports}})
	if err := errors.Join(os.WriteFile(imports, []byte(source), 0o666), os.WriteFile(overlay, replaced, 0o666), os.Mkdir(dir, 0o777)); err != nil {
		return nil, err
	}
	command := "mod"
	if p.IsWorkspace() {
		command = "work"
	}
	// With -e it passes over what is no package: a module's bare path, or what scripts import from Steinerbook.
	if _, err := goCommand(ctx, p, p.Dir(), progress, command, "vendor", "-e", "-overlay", overlay, "-o", dir); err != nil {
		return nil, err
	}
	if next := p.ReadVendor(dir); next != nil {
		return next, nil
	}
	return &goproject.Vendor{Dir: dir}, os.MkdirAll(dir, 0o777) // nothing is required
}

// keepUnchanged copies to the next vendor folder all of the project's that is not of a module with a new version, or none.
func keepUnchanged(p *goproject.Project, next *goproject.Vendor) error {
	stays := map[string]bool{"": true}
	for _, m := range p.Vendor.Modules {
		now := next.ModuleOf(m.Path)
		stays[m.Path] = now.Path == m.Path && now.Version == m.Version && now.Replacement == m.Replacement
		for _, path := range m.Packages {
			if stays[m.Path] && !slices.Contains(now.Packages, path) {
				return fmt.Errorf("the vendor folder cannot be brought up to date, as go cannot fetch %s of %s %s", path, now.Path, now.Version)
			}
		}
	}
	return fs.WalkDir(os.DirFS(p.Vendor.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "modules.txt" || !stays[p.Vendor.ModuleOf(name).Path] {
			return err
		}
		from, to := filepath.Join(p.Vendor.Dir, name), filepath.Join(next.Dir, name)
		content, err := os.ReadFile(from)
		if err != nil {
			return err
		}
		return errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.WriteFile(to, content, 0o666))
	})
}
