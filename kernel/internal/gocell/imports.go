package gocell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

const module = "github.com/steinerbook/steinerbook/"

// implicit maps a package's name to its path, for cells that do not import it.
// Of two with one name, ours comes before the standard library's, and that before gonum's.
var implicit = sync.OnceValue(func() map[string]string {
	rank := func(path string) int {
		switch {
		case strings.HasPrefix(path, module) || slices.Contains([]string{"math/rand", "text/template", "text/scanner", "runtime/pprof"}, path):
			return 0
		case strings.Contains(path, "."):
			return 2
		}
		return 1
	}
	paths := map[string]string{}
	for _, path := range library.Paths() {
		if other, taken := paths[library.Name(path)]; notForCells[path] == "" && (!taken || rank(path) < rank(other)) {
			paths[library.Name(path)] = path
		}
	}
	return paths
})

func (u *unit) addImports() error {
	moved := false
	for _, spec := range u.cell.imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		pkg, err := u.packages.load(u.cell.ctx, path, u.cell.dir)
		if errors.Is(err, context.Canceled) {
			return err
		} else if err != nil {
			return types.Error{Pos: spec.Path.Pos(), Msg: err.Error()}
		}
		if folder := u.packages.folders[pkg.Path()]; folder != nil && folder.importPath == path {
			moved = moved || cmp.Or(u.names.folders[path], folder.dir) != folder.dir
			u.names.folders[path] = folder.dir
		}
		name := pkg.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if name == "." {
			name += pkg.Path()
		}
		if name != "_" {
			u.names.imports[name] = pkg.Path()
		}
	}
	if moved {
		u.followMovedPackages()
	}
	// Functions that use a local package are compiled again when its source has changed.
	for name, d := range u.names.declarations {
		for _, path := range d.imports {
			if slices.ContainsFunc(u.packages.uninitialized, func(p *sourcePackage) bool { return p.code.Pkg.Path() == path }) {
				u.cell.changed = append(u.cell.changed, name)
			}
		}
	}
	return nil
}

// followMovedPackages makes earlier cells mean by an import path what it meant when it was last
// imported. Another version of a module, or a copy in a workspace or a vendor folder, is in another folder.
func (u *unit) followMovedPackages() {
	followed := func(imports map[string]string) map[string]string {
		now := maps.Clone(imports)
		for name, dir := range imports {
			if folder := u.packages.folders[dir]; folder != nil && folder.importPath != "" {
				delete(now, name)
				if dir = cmp.Or(u.names.folders[folder.importPath], dir); strings.HasPrefix(name, ".") {
					name = "." + dir
				}
				now[name] = dir
			}
		}
		return now
	}
	u.names.imports = followed(u.names.imports)
	copies := map[*declaration]*declaration{} // the cell may yet fail, and must then have changed nothing
	for name, d := range u.names.declarations {
		if imports := followed(d.imports); !maps.Equal(imports, d.imports) {
			if copies[d] == nil {
				copies[d] = new(*d)
				copies[d].imports = imports
			}
			u.names.declarations[name], u.cell.changed = copies[d], append(u.cell.changed, name)
		}
	}
}

// importsFor returns the packages that a piece of a cell uses. A variable may
// have a package's name, as in results := results.Read(…): then name.X is
// the package's X if it has one and the variable does not.
func (u *unit) importsFor(node ast.Node) map[string]string {
	isTaken := func(name string) bool { return u.names.has(name) || slices.Contains(u.cell.changed, name) }
	imports := map[string]string{}
	for name, path := range u.names.imports {
		if strings.HasPrefix(name, ".") {
			imports[name] = path
		}
	}
	for node := range ast.Preorder(node) {
		if bare, ok := node.(*ast.Ident); ok && u.names.imports[bare.Name] != "" && !isTaken(bare.Name) {
			imports[bare.Name] = u.names.imports[bare.Name] // or a package without a selector would be "undefined"
		}
		selector, ok := node.(*ast.SelectorExpr)
		if !ok {
			continue
		}
		qualifier, ok := selector.X.(*ast.Ident)
		if !ok {
			continue
		}
		name, member := qualifier.Name, selector.Sel.Name
		pkg := u.packageNamed(name)
		if pkg == nil {
			continue
		}
		var own types.Object
		if v := u.names.variables[name]; v != nil {
			own, _, _ = types.LookupFieldOrMethod(v.typ, true, nil, member)
		}
		if !isTaken(name) || own == nil && pkg.Scope().Lookup(member) != nil {
			imports[name] = pkg.Path()
		}
	}
	return imports
}

func (u *unit) packageNamed(name string) *types.Package {
	if path, ok := u.names.imports[name]; ok {
		return u.packages.loaded[path]
	}
	if path, ok := implicit()[name]; ok {
		pkg, _ := u.packages.builtIn(path) // it is built in, so it loads
		return pkg
	}
	return nil
}

// packageInitializer returns what sets the variables of an imported package. If the
// interpreter cannot do that, the import still holds, for the sake of compiled stages.
func (u *unit) packageInitializer(s *sourcePackage) func() {
	for _, member := range s.code.Members {
		if fn, ok := member.(*ssa.Function); ok && s.edited && fn.TypeParams().Len() == 0 && token.IsExported(fn.Name()) {
			u.lowerer.Function(fn) // for earlier callers
		}
	}
	initialize, state, stderr := u.initializer(s.code, func(string) bool { return true }), u.lowerer.Package(s.code.Pkg), u.options.Stderr
	return func() {
		defer func() {
			switch p := recover().(type) {
			case nil:
			case *machine.Panic:
				if cause, ok := p.Value.(*machine.Unsupported); ok {
					state.Unsupported.CompareAndSwap(nil, &machine.Unsupported{What: s.title(), Why: fmt.Sprintf("it needs %s (%s)", cause.What, cause.Why)})
				} else if s.published && !p.Fatal {
					state.Unsupported.Store(&machine.Unsupported{What: s.title(), Why: p.Error()})
				} else {
					panic(p)
				}
			default:
				panic(p)
			}
			if unsupported := state.Unsupported.Load(); unsupported != nil {
				fmt.Fprintln(stderr, "warning:", unsupported)
			}
		}()
		initialize()
	}
}
