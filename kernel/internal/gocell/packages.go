package gocell

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"io"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/lower"
)

// packages finds what cells import: built-in packages, and folders of Go source.
type packages struct {
	files    *token.FileSet
	sources  map[string]string
	compiled *library.Library
	lowerer  *lower.Lowerer
	modules  modules

	loaded        map[string]*types.Package // by path; a folder's is absolute
	folders       map[string]*sourcePackage
	started       map[*ssa.Global][sha256.Size]byte // the fingerprint of each variable of a module, when it was imported
	uninitialized []*sourcePackage                  // each after those that it imports
}

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

func newPackages(files *token.FileSet, sources map[string]string, compiled *library.Library, lowerer *lower.Lowerer, progress io.Writer) *packages {
	return &packages{
		files: files, sources: sources, compiled: compiled, lowerer: lowerer, modules: modules{progress, map[inProject]location{}},
		loaded: map[string]*types.Package{"unsafe": types.Unsafe}, folders: map[string]*sourcePackage{}, started: map[*ssa.Global][sha256.Size]byte{},
	}
}

// notForCells are packages that only imported source may use.
var notForCells = map[string]string{
	"C":      "cells cannot call C",
	"embed":  "cells cannot embed files: use os.ReadFile",
	"plugin": "cells cannot load plugins",
	"unsafe": "cells cannot use it, although the packages that they import can",
}

// importing is one import of a cell, with all that it leads to.
type importing struct {
	ctx      context.Context    // nil if the go command must not run, as for a cell that is still being typed
	projects []string           // the go.work and go.mod in force for the cell
	listed   map[inProject]bool // what the go command has been asked; its earlier answers may be out of date
	done     map[string]bool    // by folder; false while its imports are loaded
}

// load returns the package that a cell in dir means by path.
func (p *packages) load(ctx context.Context, path, dir string) (*types.Package, error) {
	if reason, ok := notForCells[path]; ok {
		return nil, fmt.Errorf("cannot import %q: %s", path, reason)
	}
	return p.loadFrom(importing{ctx, goproject.InForce(dir), map[inProject]bool{}, map[string]bool{}}, path, location{dir: dir})
}

func (p *packages) loadFrom(i importing, path string, importer location) (*types.Package, error) {
	if path == "display" || path == "github.com/gopherdata/gophernotes" {
		path = module + "stdlib/display"
	}
	if _, builtIn := slices.BinarySearch(library.Paths(), path); builtIn || path == "unsafe" {
		return p.builtIn(path)
	}
	found, err := p.modules.locate(i, path, importer)
	if done, started := i.done[found.dir]; err == nil && !started {
		i.done[found.dir] = false
		err = p.loadFolder(i, found)
		if i.done[found.dir] = true; err != nil {
			delete(i.done, found.dir)
		}
	} else if err == nil && !done {
		err = errors.New("it imports itself, directly or not")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot import %q: %w", path, err)
	}
	return p.loaded[found.dir], nil
}

// builtIn returns a package of the library: its compiled names, and its generic ones from source.
func (p *packages) builtIn(path string) (*types.Package, error) {
	if pkg := p.loaded[path]; pkg != nil {
		return pkg, nil
	}
	pkg := p.compiled.Import(path)
	if pkg != nil {
		p.lowerer.Program.CreatePackage(pkg, nil, nil, false)
		p.loaded[path] = pkg
	}
	if source := library.Source(path); source != "" {
		generic := &sourcePackage{location: location{dir: path}, sources: map[string]string{library.SuppliedPrefix + path: source}}
		if err := p.check(generic, p.builtIn); err != nil {
			return nil, err
		}
		if pkg == nil {
			p.loaded[path] = generic.code.Pkg
		} else {
			for _, name := range generic.code.Pkg.Scope().Names() {
				pkg.Scope().Insert(generic.code.Pkg.Scope().Lookup(name))
			}
		}
	}
	return p.loaded[path], nil
}
