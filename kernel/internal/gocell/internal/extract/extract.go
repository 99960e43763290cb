// Package extract takes a function out of a notebook, with all that it uses, as a Go program.
//
// It follows the function's calls in SSA form (reach.go), to learn which
// variables it reads, whether it writes one (writes.go), and what else it can
// see (library.go). It then copies the variables' values (values.go) and writes
// out the declarations (program.go), edited where Go is stricter than a cell (edit.go).
package extract

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

const ourModule = "github.com/steinerbook/steinerbook/"

// Package is a checked package with its source.
type Package struct {
	Code  *ssa.Package
	Info  *types.Info
	Files []*ast.File
	// Text returns the text of one of its files, at the offsets of the file's positions.
	Text func(*token.File) string
	// The go command finds it as ImportPath through the go.work or go.mod at Project, if it is in a module.
	ImportPath, Project string
	InPlace             bool // it cannot be copied
}

// Notebook is the declarations of all cells, and what they import.
type Notebook struct {
	Main *Package
	// Imported returns the package at a path, or nil if it is built in.
	Imported func(path string) *Package
	// Value returns a variable's storage.
	Value func(*ssa.Global) reflect.Value
	// Changed reports whether a variable of an imported package has another value than it started with.
	Changed func(*ssa.Global) bool
	// Errors has the variables of imported packages that hold each error.
	Errors map[error][]*types.Var
	// Builtin reports whether a variable of Main is one that no cell defined, such as Display.
	Builtin func(name string) bool
	// IsCurrent reports whether a value in an interface is of type t, and not of an earlier or a local type of that name.
	IsCurrent func(held *machine.Type, t types.Type) bool
}

// extraction is the work on one function.
type extraction struct {
	Notebook
	compiled.Source
	program  *ssa.Program
	uncopied map[*types.Package]bool // though they could be

	functions []*ssa.Function // those with bodies, in the order in which they were reached
	reached   map[*ssa.Function]bool
	asValues  []*ssa.Function // those that a call may reach other than by name
	converted typeutil.Map    // the types whose methods have been reached
	variables []*ssa.Global
	checked   map[*ssa.Global]bool  // for a change since their import
	held      map[string]types.Type // the declared types in the variables' interfaces
}

// Function returns the source of fn, which is of the main package or exported from another.
func Function(n Notebook, fn *ssa.Function) *compiled.Source {
	source, shared := function(n, fn, nil)
	if shared != nil {
		source, _ = function(n, fn, shared)
	}
	return source
}

// function copies none of the uncopied packages. It also returns those that had better be among them.
func function(n Notebook, fn *ssa.Function, uncopied map[*types.Package]bool) (*compiled.Source, map[*types.Package]bool) {
	e := &extraction{Notebook: n, program: fn.Prog, uncopied: uncopied, reached: map[*ssa.Function]bool{}, checked: map[*ssa.Global]bool{}, held: map[string]types.Type{}}
	e.Repeatable = true
	e.reach(fn, token.NoPos)
	err := e.copyValues()
	if e.findWrites(); err != nil { // a write, if there is one, is the plainer reason
		e.live("%v", err)
		e.Unknown = true
	}
	if e.Live != "" {
		return &e.Source, nil
	}
	return &e.Source, e.writeProgram(fn)
}

// live notes the first reason why the function needs the notebook itself.
func (e *extraction) live(format string, args ...any) {
	if e.Live == "" {
		e.Live = fmt.Sprintf(format, args...)
	}
}

// nameOf returns the name of a top-level object as a cell writes it.
func (e *extraction) nameOf(object types.Object) string {
	if object.Pkg() == e.Main.Code.Pkg {
		return object.Name()
	}
	return object.Pkg().Name() + "." + object.Name()
}

// line returns " in line N", or nothing for code that has no place in the user's source.
func (e *extraction) line(pos token.Pos) string {
	if at := e.program.Fset.Position(pos); at.IsValid() && !strings.HasPrefix(at.Filename, "<package") {
		return fmt.Sprint(" in line ", at.Line)
	}
	return ""
}

// isCopied reports whether the package's source and variables go into the program.
func (e *extraction) isCopied(pkg *types.Package) bool {
	imported := e.Imported(pkg.Path())
	return pkg == e.Main.Code.Pkg || imported != nil && !imported.InPlace && !e.uncopied[pkg]
}
