package extract

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/engine/compiled"
)

var (
	lineDirective = regexp.MustCompile(`/\*line ` + compiled.LineMarker + `[^*]*\*/`)
	identifier    = regexp.MustCompile(`^[\pL\pN_]+`)
)

// editor changes a piece of source. No edit adds or removes a line.
type editor struct {
	files *token.FileSet
	file  *token.File
	text  string
	edits []edit
}

type edit struct {
	from, to int
	text     string
}

func (w *writer) newEditor(pkg *Package, node ast.Node) *editor {
	file := w.program.Fset.File(node.Pos())
	return &editor{files: w.program.Fset, file: file, text: pkg.Text(file)}
}

func (e *editor) replace(from, to token.Pos, text string) {
	e.edits = append(e.edits, edit{e.file.Offset(from), e.file.Offset(to), text})
}

func (e *editor) insert(at token.Pos, text string) { e.replace(at, at, text) }

// label makes panics and compile errors from pos on give this name and the lines of the cell or file.
func (e *editor) label(pos token.Pos, name string) {
	at := e.files.Position(pos)
	e.insert(pos, fmt.Sprintf("/*line %s%s:%d:%d*/", compiled.LineMarker, name, at.Line, at.Column))
}

func (e *editor) result(from, to int) string {
	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	var text strings.Builder
	for _, edit := range e.edits {
		text.WriteString(e.text[from:edit.from] + edit.text)
		from = edit.to
	}
	return text.String() + e.text[from:to]
}

// displayName is a declaration's name as the interpreter's panics have it.
func (w *writer) displayName(object types.Object) string {
	if receiver := receiverOf(object); receiver != nil {
		return receiver.Name() + "." + object.Name()
	}
	return w.nameOf(object)
}

// fileText returns a file of an imported folder.
func (w *writer) fileText(pkg *Package, file *ast.File) string {
	e := w.newEditor(pkg, file)
	for _, spec := range file.Imports {
		if name := pkg.Info.PkgNameOf(spec); name != nil {
			e.replace(spec.Path.Pos(), spec.Path.End(), strconv.Quote(w.importPath(name.Imported())))
		}
	}
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			e.label(function.Pos(), w.displayName(pkg.Info.Defs[function.Name]))
		}
	}
	// Build constraints come before the package clause, and the files have been chosen.
	return buildLine(pkg.Info.FileVersions[file]) + e.result(e.file.Offset(file.Package), len(e.text))
}

// declarationText returns a declaration from a cell, and declares what that uses.
func (w *writer) declarationText(node ast.Decl, object types.Object) string {
	e, end := w.newEditor(w.Main, node), node.End()
	e.label(node.Pos(), w.displayName(object))
	switch node := node.(type) {
	case *ast.FuncDecl:
		if !w.called[object] && node.Body != nil { // only its signature matters, to the types that it helps to implement
			end = node.Body.Lbrace
			e.insert(end, "{ for {} }")
		}
	case *ast.GenDecl:
		if node.Tok == token.TYPE { // a cell's groups of types are split up
			e.insert(node.Pos(), "type ")
		}
	}
	selected := map[*ast.Ident]bool{}
	ast.Inspect(node, func(n ast.Node) bool {
		if n == nil || n.Pos() >= end {
			return false
		}
		switch n := n.(type) {
		case *ast.SelectorExpr:
			selected[n.Sel] = true
		case *ast.Ident:
			if !selected[n] {
				w.resolve(e, n)
			}
		default:
			w.useLocals(e, n)
		}
		return true
	})
	return e.result(e.file.Offset(node.Pos()), e.file.Offset(end))
}

// resolve sees that an identifier means in the program what it does in its cell.
func (w *writer) resolve(e *editor, ident *ast.Ident) {
	used := w.Main.Info.Uses[ident]
	if name, ok := used.(*types.PkgName); ok {
		e.replace(ident.Pos(), ident.End(), w.alias(name.Imported()))
	} else if used != nil && used.Pkg() != nil && used.Parent() == used.Pkg().Scope() {
		e.replace(ident.Pos(), ident.End(), w.name(used)) // it changes if a dot import brought it
	} else if ident.Name == "_" { // perhaps a constant of a group whose name a later cell has taken
		written := identifier.FindString(e.text[e.file.Offset(ident.Pos()):])
		e.replace(ident.Pos(), ident.Pos()+token.Pos(len(written)), "_")
	}
}

// useLocals uses the variables and drops the label that node declares, since Go refuses unused ones and a cell does not.
func (w *writer) useLocals(e *editor, node ast.Node) {
	afterEach := func(statements []ast.Stmt) {
		for _, statement := range statements {
			if text := w.uses(statement); text != "" {
				e.insert(statement.End(), ";"+text)
			}
		}
	}
	inSwitch := func(body *ast.BlockStmt, text string) {
		if len(body.List) > 0 {
			e.insert(body.List[0].(*ast.CaseClause).Colon+1, text)
		} else {
			e.insert(body.Rbrace, "default:"+text)
		}
	}
	switch node := node.(type) {
	case *ast.BlockStmt:
		afterEach(node.List)
	case *ast.CaseClause:
		afterEach(node.Body)
	case *ast.CommClause:
		e.insert(node.Colon+1, w.uses(node.Comm))
		afterEach(node.Body)
	case *ast.IfStmt:
		e.insert(node.Body.Lbrace+1, w.uses(node.Init))
	case *ast.ForStmt:
		e.insert(node.Body.Lbrace+1, w.uses(node.Init))
	case *ast.RangeStmt:
		e.insert(node.Body.Lbrace+1, w.uses(&ast.AssignStmt{Lhs: []ast.Expr{node.Key, node.Value}, Tok: node.Tok}))
	case *ast.SwitchStmt:
		inSwitch(node.Body, w.uses(node.Init))
	case *ast.TypeSwitchStmt:
		inSwitch(node.Body, w.uses(node.Init)+w.uses(node.Assign))
	case *ast.LabeledStmt:
		if label := w.Main.Info.Defs[node.Label]; node.Label.Name != "_" && !slices.Contains(slices.Collect(maps.Values(w.Main.Info.Uses)), label) {
			e.replace(node.Label.Pos(), node.Label.End(), "_")
		}
	}
}

// uses returns statements that use each variable which a statement declares.
func (w *writer) uses(statement ast.Stmt) (text string) {
	use := func(target ast.Expr) {
		if name, ok := target.(*ast.Ident); ok && name.Name != "_" {
			text += "_ = " + name.Name + ";"
		}
	}
	switch statement := statement.(type) {
	case *ast.LabeledStmt:
		return w.uses(statement.Stmt)
	case *ast.AssignStmt:
		for _, target := range statement.Lhs {
			if statement.Tok == token.DEFINE {
				use(target)
			}
		}
	case *ast.DeclStmt:
		if group := statement.Decl.(*ast.GenDecl); group.Tok == token.VAR {
			for _, spec := range group.Specs {
				for _, name := range spec.(*ast.ValueSpec).Names {
					use(name)
				}
			}
		}
	}
	return text
}
