package extract

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
)

const (
	workerPath = ourModule + "internal/engine/compiled/worker"
	// variablesFunction is added to a copied folder, to give the addresses of the variables that get the notebook's values.
	variablesFunction = "Stage_variables"
)

// writer writes the files of the program.
type writer struct {
	*extraction
	declarations map[types.Object]ast.Decl // of the main package
	called       map[types.Object]bool
	needed       map[types.Object]bool
	written      map[ast.Decl]bool
	body         strings.Builder
	aliases      map[string]string // of the main file's imports, by path
	folders      map[*types.Package]string
	inPlace      []*types.Package // those that the program imports from where they lie
	goVersion    string           // of the main file
}

// writeProgram writes the files, and returns the packages that it had better not have copied.
func (e *extraction) writeProgram(fn *ssa.Function) map[*types.Package]bool {
	w := &writer{
		extraction: e, declarations: declarationsOf(e.Main), called: map[types.Object]bool{}, needed: map[types.Object]bool{},
		written: map[ast.Decl]bool{}, aliases: map[string]string{workerPath: "stage_worker"}, folders: map[*types.Package]string{},
	}
	e.Files, e.Elsewhere = map[string]string{}, map[string]string{}
	for _, reached := range e.functions {
		if object, ok := reached.Object().(*types.Func); ok {
			w.called[object.Origin()] = true
		}
	}
	root := w.name(fn.Object())
	variables := w.variableLists()
	var held strings.Builder
	for _, name := range slices.Sorted(maps.Keys(e.held)) {
		fmt.Fprintf(&held, "%q: (*%s)(nil), ", name, w.typeText(e.held[name]))
	}

	var file strings.Builder
	file.WriteString(buildLine(w.goVersion) + "package main\n\n")
	for _, path := range slices.Sorted(maps.Keys(w.aliases)) {
		fmt.Fprintf(&file, "import %s %q\n", w.aliases[path], path)
	}
	fmt.Fprintf(&file, "\nfunc main() {\n\tstage_worker.Serve(stage_worker.Stage{Function: %s, Variables: [][]interface{}{%s}, Types: stage_worker.Types{%s}})\n}\n",
		root, strings.Join(variables, ", "), &held)
	e.Files["main.go"] = file.String() + w.body.String()

	digest := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(e.Files)) {
		fmt.Fprintf(digest, "%q %q\n", name, lineDirective.ReplaceAllString(e.Files[name], ""))
	}
	e.Digest = fmt.Sprintf("%x", digest.Sum(nil))
	for _, pkg := range w.inPlace {
		if imported := w.Imported(pkg.Path()); imported.Project != e.Project {
			e.Elsewhere[imported.ImportPath] = pkg.Path()
		}
	}
	return w.sharedWithInPlace()
}

// sharedWithInPlace returns what the packages in place import, if the program has a copy of one too, whose
// types and variables would be other ones.
func (w *writer) sharedWithInPlace() map[*types.Package]bool {
	shared, twice := map[*types.Package]bool{}, false
	for queue := slices.Clone(w.inPlace); len(queue) > 0; queue = queue[1:] {
		for _, pkg := range queue[0].Imports() {
			if imported := w.Imported(pkg.Path()); imported != nil && imported.ImportPath != "" && !shared[pkg] {
				shared[pkg], queue, twice = true, append(queue, pkg), twice || w.folders[pkg] != ""
			}
		}
	}
	if !twice {
		return nil
	}
	return shared
}

// buildLine gives a file the language of a version of Go, or that of cells.
func buildLine(goVersion string) string {
	return "//go:build " + cmp.Or(goVersion, "go1.26") + "\n\n"
}

// declarationsOf finds the declaration of each function, method, type and constant.
func declarationsOf(pkg *Package) map[types.Object]ast.Decl {
	found := map[types.Object]ast.Decl{}
	for _, file := range pkg.Files {
		for _, declaration := range file.Decls {
			switch node := declaration.(type) {
			case *ast.FuncDecl:
				found[pkg.Info.Defs[node.Name]] = node
			case *ast.GenDecl:
				for _, spec := range node.Specs {
					switch spec := spec.(type) {
					case *ast.TypeSpec:
						found[pkg.Info.Defs[spec.Name]] = node
					case *ast.ValueSpec:
						for _, name := range spec.Names {
							found[pkg.Info.Defs[name]] = node
						}
					}
				}
			}
		}
	}
	return found
}

// variableLists returns an expression for the addresses of each package's variables, in the order of the snapshot.
func (w *writer) variableLists() (lists []string) {
	for rest := w.variables; len(rest) > 0; {
		pkg := rest[0].Pkg.Pkg
		var addresses []string
		for ; len(rest) > 0 && rest[0].Pkg.Pkg == pkg; rest = rest[1:] {
			if addresses = append(addresses, "&"+rest[0].Name()); pkg == w.Main.Code.Pkg {
				w.need(rest[0].Object())
			}
		}
		list := "{" + strings.Join(addresses, ", ") + "}"
		if pkg != w.Main.Code.Pkg {
			alias := w.alias(pkg)
			w.Files[w.folders[pkg]+"/variables.go"] = fmt.Sprintf("package %s\n\nfunc %s() []interface{} { return []interface{}%s }\n", pkg.Name(), variablesFunction, list)
			list = alias + "." + variablesFunction + "()"
		}
		lists = append(lists, list)
	}
	return lists
}

// name returns how the main file writes a top-level object, and sees that it is declared or imported.
func (w *writer) name(object types.Object) string {
	switch object.Pkg() {
	case nil:
	case w.Main.Code.Pkg:
		w.need(object)
	default:
		return w.alias(object.Pkg()) + "." + object.Name()
	}
	return object.Name()
}

// need declares a top-level object or a method of the main package.
func (w *writer) need(object types.Object) {
	if w.needed[object] {
		return
	}
	w.needed[object] = true
	if _, isVariable := object.(*types.Var); isVariable {
		definition := "= stage_worker.Context"
		if !w.Builtin(object.Name()) {
			definition = w.typeText(object.Type())
		}
		fmt.Fprintf(&w.body, "\nvar %s %s\n", object.Name(), definition)
		return
	}
	if node := w.declarations[object]; !w.written[node] {
		w.written[node] = true
		for _, file := range w.Main.Files {
			if slices.Contains(file.Decls, node) {
				w.goVersion = cmp.Or(w.goVersion, w.Main.Info.FileVersions[file]) // only a script has one, for all of it
			}
		}
		text := w.declarationText(node, object)
		w.body.WriteString("\n" + text + "\n")
	}
	if named, ok := object.Type().(*types.Named); ok && named.Obj() == object {
		for _, method := range slices.SortedFunc(named.Methods(), func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) }) {
			w.need(method)
		}
	}
}

// alias returns a name for an imported package that nothing in a cell has: there a variable may be named like a package.
func (w *writer) alias(pkg *types.Package) string {
	path := w.importPath(pkg)
	if w.aliases[path] == "" {
		w.aliases[path] = fmt.Sprintf("stage%d_%s", len(w.aliases), pkg.Name())
	}
	return w.aliases[path]
}

// importPath returns the path by which the program imports a package, which it copies if need be.
func (w *writer) importPath(pkg *types.Package) string {
	imported, path := w.Imported(pkg.Path()), pkg.Path()
	first, _, _ := strings.Cut(path, "/")
	switch {
	case imported == nil && strings.HasPrefix(path, ourModule+"solver/"):
	case imported == nil && strings.HasPrefix(path, ourModule):
		w.Unbuildable = fmt.Sprintf("uses package %s, and only those under solver/ can be compiled in", pkg.Name())
	case imported == nil:
		w.Modules = w.Modules || strings.Contains(first, ".")
	case imported.InPlace && imported.ImportPath == "":
		w.Uncopied = true
		w.Unbuildable = fmt.Sprintf("uses package %s, which is more than plain Go and so must be in a module (run go mod init notebook in the notebook's folder)", pkg.Name())
	case !w.isCopied(pkg):
		w.Modules, w.Uncopied, w.Project, w.inPlace = true, true, imported.Project, append(w.inPlace, pkg)
		return imported.ImportPath
	case imported.Code.Pkg != pkg:
		w.live("uses an earlier version of package %s: run the cells that use it again", pkg.Name())
	default:
		if w.folders[pkg] == "" {
			w.folders[pkg] = fmt.Sprint("folder", len(w.folders))
			for i, file := range imported.Files {
				w.Files[fmt.Sprintf("%s/file%d.go", w.folders[pkg], i)] = w.fileText(imported, file)
			}
		}
		return compiled.Module + "/" + w.folders[pkg]
	}
	return path
}

// typeText writes a variable's type. It looks through aliases, which a later cell may have given another meaning.
func (w *writer) typeText(t types.Type) string {
	var members []string
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		object := t.Origin().Obj()
		if pkg := object.Pkg(); pkg != nil && pkg.Path() == w.Main.Code.Pkg.Path() && w.Main.Code.Pkg.Scope().Lookup(object.Name()) != object {
			w.live("reads a variable with another definition of the type %s", object.Name())
			return ""
		}
		for argument := range t.TypeArgs().Types() {
			members = append(members, w.typeText(argument))
		}
		return w.name(object) + strings.TrimSuffix("["+strings.Join(members, ", ")+"]", "[]")
	case *types.Pointer:
		return "*" + w.typeText(t.Elem())
	case *types.Slice:
		return "[]" + w.typeText(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), w.typeText(t.Elem()))
	case *types.Map:
		return "map[" + w.typeText(t.Key()) + "]" + w.typeText(t.Elem())
	case *types.Struct:
		for i := range t.NumFields() {
			name := t.Field(i).Name()
			if t.Field(i).Embedded() {
				name = ""
			}
			members = append(members, fmt.Sprintf("%s %s %q", name, w.typeText(t.Field(i).Type()), t.Tag(i)))
		}
		return "struct{" + strings.Join(members, "; ") + "}"
	}
	// What is left is basic, or nil: if its parts are not declared, the build fails and says so.
	return types.TypeString(types.Unalias(t), func(pkg *types.Package) string {
		if pkg.Path() == w.Main.Code.Pkg.Path() {
			return ""
		}
		return w.alias(pkg)
	})
}
