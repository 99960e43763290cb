package gocell

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
	"github.com/steinerbook/steinerbook/internal/engine/pipeline"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/extract"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
	"github.com/steinerbook/steinerbook/stdlib/stage"
)

// AsStage returns an interpreted function as a compiled.Interpreted, so that a pipeline can compile it, and any other value as it is.
func (in *Interpreter) AsStage(value any) any {
	fn := reflect.ValueOf(value)
	if fn.Kind() != reflect.Func || fn.IsNil() || runtime.FuncForPC(fn.Pointer()).Name() != "reflect.makeFuncStub" {
		return value
	}
	return compiled.Interpreted{Func: value, Source: func() *compiled.Source { return in.sourceOf(fn) }}
}

// LookupForPipeline is Lookup, except that it returns a function as a pipeline.Defined, which follows the name.
func (in *Interpreter) LookupForPipeline(name string) (value any, params []string, ok bool) {
	if value, params, ok = in.Lookup(name); !pipeline.IsFunc(value) {
		return value, params, ok
	}
	if declared := in.declarationOf(value); declared != nil { // a variable's type has the names from when it was set
		_, params = declared()
	}
	return in.asDefined(value, func() (any, []string) {
		latest, params, _ := in.LookupForPipeline(name)
		return latest, params
	}), params, true
}

// stageFunc is stage.Func as cells have it. The stage follows a declared function. Any other is a value, as in Go.
func (in *Interpreter) stageFunc(name string, fn any, args ...any) stage.Pipeline {
	if box, ok := machine.Unpack(fn); ok { // of a type that a cell declared
		fn = box.Value
	}
	declared := in.declarationOf(fn)
	var latest func() (any, []string)
	latest = func() (any, []string) {
		current := fn
		if declared != nil {
			if current, _ = declared(); !pipeline.IsFunc(current) {
				return nil, nil
			}
		}
		return in.asDefined(current, latest), nil
	}
	return stage.Func(name, in.asDefined(fn, latest), args...)
}

func (in *Interpreter) asDefined(fn any, latest func() (any, []string)) pipeline.Defined {
	return pipeline.Defined{Func: in.AsStage(fn), Guard: in.machine.Guard, Latest: latest}
}

// declarationOf returns, for a declared function, the way to what has its name at any later time. For other values it is nil.
func (in *Interpreter) declarationOf(value any) (lookup func() (value any, params []string)) {
	var name string
	var folder *ssa.Package
	if fn := reflect.ValueOf(value); fn.Kind() != reflect.Func || in.lowering(func() { name, folder = in.findFunction(fn) }) != nil || name == "" {
		return nil
	}
	return func() (value any, params []string) {
		if folder == nil {
			value, params, _ = in.Lookup(name)
		} else if in.lowering(func() {
			if f := in.folderFunction(folder.Pkg.Path(), name); f != nil {
				value, params = in.lowerer.Function(f).Interface(), paramNames(f.Signature)
			}
		}) != nil {
			return nil, nil
		}
		return value, params
	}
}

// folderFunction returns a function of the latest import of a folder, or nil.
func (in *Interpreter) folderFunction(path, name string) *ssa.Function {
	if folder := in.packages.folders[path]; folder != nil {
		if f := folder.code.Func(name); f != nil && f.TypeParams().Len() == 0 {
			return f
		}
	}
	return nil
}

// lowering calls ask with the interpreter locked, and lowers the functions that it asks for.
func (in *Interpreter) lowering(ask func()) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.lowerer.Batch(func(*ssa.Function) []machine.Need { return nil }, ask)
}

func (in *Interpreter) sourceOf(fn reflect.Value) *compiled.Source {
	source := &compiled.Source{Live: "is a function literal, or its name has since been given to something else", Unknown: true}
	err := in.lowering(func() {
		if name, folder := in.findFunction(fn); name != "" {
			notebook := in.notebook()
			if found := cmp.Or(folder, notebook.Main.Code).Func(name); found != nil {
				source = extract.Function(notebook, found)
			} else {
				source.Live = "no longer compiles"
			}
		}
	})
	if err != nil {
		source = &compiled.Source{Live: fmt.Sprintf("could not be taken out of the notebook (%v)", err), Unknown: true}
	}
	source.Stdout, source.Stderr = in.options.Stdout, in.options.Stderr
	if source.Modules && source.Project == "" {
		source.Project = goproject.Of(".")
	}
	return source
}

// findFunction returns the name of the declared function whose value is fn, and its package if that is imported.
func (in *Interpreter) findFunction(fn reflect.Value) (string, *ssa.Package) {
	is := func(other reflect.Value) bool {
		return other.Type() == fn.Type() && reflect.ValueOf(other.Interface()) == fn // functions have no other identity
	}
	for name, v := range in.names.values {
		if is(v.storage) {
			return name, nil
		}
	}
	for _, folder := range in.packages.folders {
		for name, member := range folder.code.Members {
			f, ok := member.(*ssa.Function)
			if ok && token.IsExported(name) && f.TypeParams().Len() == 0 && takesGraph(f.Signature) && is(in.lowerer.Function(f)) {
				return name, folder.code
			}
		}
	}
	return "", nil
}

func takesGraph(s *types.Signature) bool {
	return s.Params().Len() > 0 && types.Unalias(s.Params().At(0).Type()).String() == "*"+module+"solver/graph.Graph"
}

// notebook checks all that the cells have declared as one package.
func (in *Interpreter) notebook() extract.Notebook {
	u, _ := in.newUnit(&parsedCell{changed: slices.Concat(in.names.list(), sortedKeys(in.builtins))}) // only an import can fail
	c := u.check(true)
	code := in.lowerer.Program.CreatePackage(c.pkg, c.files, c.info, false)
	code.Build()
	imported := map[string]*extract.Package{}
	return extract.Notebook{
		Main: &extract.Package{Code: code, Info: c.info, Files: c.files, Text: func(file *token.File) string {
			return strings.Repeat(" ", file.Offset(file.LineStart(3))) + in.sources[file.Name()] // after the two lines that parseCell adds
		}},
		Imported: func(path string) *extract.Package { return in.importedPackage(path, imported) },
		Value: func(v *ssa.Global) reflect.Value {
			if v.Pkg == code {
				return in.names.variables[v.Name()].storage
			}
			return in.lowerer.Variable(v.Pkg.Pkg.Path(), v.Name(), v.Object().Type())
		},
		Changed:   in.hasChanged,
		Errors:    in.errorVariables(),
		Builtin:   func(name string) bool { return in.builtins[name] != nil && !in.names.has(name) },
		IsCurrent: func(held *machine.Type, t types.Type) bool { return held == in.lowerer.Describe(t) },
	}
}

func (in *Interpreter) importedPackage(path string, known map[string]*extract.Package) *extract.Package {
	folder := in.packages.folders[path]
	if folder == nil || known[path] != nil {
		return known[path]
	}
	pkg := &extract.Package{Code: folder.code, Info: folder.info, Files: folder.files, Text: func(file *token.File) string { return folder.sources[file.Name()] }}
	known[path] = pkg
	if pkg.ImportPath, pkg.Project = folder.importPath, folder.project; pkg.ImportPath == "" {
		pkg.ImportPath, pkg.Project = importPathOf(path)
	}
	// The user's own packages are copied as they were imported, with their variables, if they are all Go.
	isOwn := !folder.published || strings.HasPrefix(path, filepath.Dir(folder.project)+string(filepath.Separator))
	hasValues := in.lowerer.Package(folder.code.Pkg).Unsupported.Load() == nil
	pkg.InPlace = !isOwn || !hasValues || slices.ContainsFunc(folder.files, needsMoreThanGo)
	for _, other := range folder.code.Pkg.Imports() { // a copy would not be allowed to import an internal package
		if imported := in.importedPackage(other.Path(), known); imported != nil && imported.InPlace && strings.Contains(imported.ImportPath+"/", "/internal/") {
			pkg.InPlace = true
		}
	}
	return pkg
}

// importPathOf returns the path by which the go command knows a folder, and the go.work or go.mod that says so. Outside a module there are none.
func importPathOf(dir string) (path, project string) {
	own, err := goproject.ReadMember(goproject.GoMod(dir))
	if err != nil || own.Path == "" {
		return "", ""
	}
	return own.Path + filepath.ToSlash(strings.TrimPrefix(dir, own.Dir)), goproject.Of(dir)
}

func needsMoreThanGo(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` || spec.Path.Value == `"embed"` }) ||
		slices.ContainsFunc(file.Decls, func(declaration ast.Decl) bool {
			function, ok := declaration.(*ast.FuncDecl)
			return ok && function.Body == nil
		})
}
