package gocell

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
)

// parsedCell is a cell or a script, split into its parts.
type parsedCell struct {
	file         string          // its name in positions
	dir          string          // where its relative imports start
	ctx          context.Context // for downloads; nil if the cell is not to be run
	goVersion    string          // as in a script's //go:build line
	imports      []*ast.ImportSpec
	declarations []*declaration
	statements   []ast.Stmt
	quiet        bool     // it ends in a semicolon, so its last value is not shown
	changed      []string // the names that it gives a new meaning
}

// declaration is a function, a method, a type, or a group of constants or variables.
type declaration struct {
	node      ast.Decl
	names     []string // a method's is "Type.Method"
	file      string
	goVersion string
	mentions  map[string]bool
	imports   map[string]string // package name to path, as when it was declared
}

// cellPrefix starts the file name of a cell, which errors do not show.
const cellPrefix = "<cell "

func (in *Interpreter) parse(filename, source string) (*parsedCell, error) {
	dir := filepath.Dir(filename)
	if filename == "" {
		filename = fmt.Sprint(cellPrefix, len(in.sources), ">")
	}
	source = strings.TrimPrefix(source, "\uFEFF")
	if strings.HasPrefix(source, "#!") {
		source = "//" + source[2:]
	}
	in.sources[filename] = source
	c, err := parseCell(in.files, filename, source)
	c.dir = dir
	return c, err
}

// parseCell returns a cell even with an error, to say where the error is.
func parseCell(files *token.FileSet, filename, source string) (*parsedCell, error) {
	c, s := &parsedCell{file: filename}, scan(source)
	at := func(offset int, message string) scanner.ErrorList {
		position := token.Position{Filename: filename, Line: 1 + strings.Count(source[:offset], "\n"), Column: offset - strings.LastIndexByte(source[:offset], '\n')}
		return scanner.ErrorList{{Pos: position, Msg: message}}
	}
	if head, err := parser.ParseFile(token.NewFileSet(), filename, source, parser.PackageClauseOnly); err == nil && !strings.HasPrefix(filename, cellPrefix) {
		c.goVersion = head.GoVersion
	}
	imports, declarations, statements := split(source, s)
	var failed scanner.ErrorList
	parse := func(opening, text, closing string) *ast.File {
		file, err := parser.ParseFile(files, filename, "package main;"+opening+"\n//line :1:1\n"+text+"\n"+closing, parser.SkipObjectResolution)
		if list, ok := err.(scanner.ErrorList); ok { //nolint:errorlint // the parser does not wrap it
			failed = append(failed, list[0])
		}
		return file
	}
	c.imports = parse("", imports, "").Imports
	declared, body := parse("", declarations, ""), parse("func _() {", statements, "}")
	failed.Sort()
	// The parser notices a missing or surplus bracket late, or takes it for the one that was added above.
	switch lastLine := 1 + strings.Count(strings.TrimSpace(source), "\n"); {
	case failed != nil && failed[0].Pos.Line == s.unclosed:
		return c, failed[:1]
	case s.stray >= 0 && (failed == nil || failed[0].Pos.Line >= at(s.stray, "")[0].Pos.Line):
		return c, at(s.stray, "unexpected "+source[s.stray:s.stray+1])
	case len(s.open) > 0 && (failed == nil || failed[0].Pos.Line >= lastLine):
		last := s.open[len(s.open)-1]
		return c, at(last.offset, "this "+last.String()+" is never closed")
	case failed != nil && failed[0].Pos.Line > 1+strings.Count(source, "\n"):
		return c, at(len(strings.TrimRight(source, " \t\r\n")), "the cell ends in the middle of a statement")
	case failed != nil:
		return c, failed[:1]
	}

	c.quiet = len(s.lexemes) > 0 && s.lexemes[len(s.lexemes)-1].text == ";"
	c.statements = body.Decls[0].(*ast.FuncDecl).Body.List
	for _, node := range declared.Decls {
		if group, ok := node.(*ast.GenDecl); ok && group.Tok == token.TYPE {
			for _, spec := range group.Specs {
				c.declare(&ast.GenDecl{TokPos: spec.Pos(), Tok: token.TYPE, Specs: []ast.Spec{spec}})
			}
		} else {
			c.declare(node)
		}
	}
	if isFile := len(s.lexemes) > 0 && s.lexemes[0].Token == token.PACKAGE; onlyDeclaresVariables(c.statements, isFile) {
		for _, statement := range c.statements {
			c.declare(statement.(*ast.DeclStmt).Decl)
		}
		c.statements = nil
	}
	for _, statement := range c.statements {
		for _, name := range definedBy(statement) {
			c.changed = append(c.changed, name.Name)
		}
	}
	return c, nil
}

// onlyDeclaresVariables reports whether the statements could stand at the top of a Go
// file, where variables are set in the order of their dependencies.
func onlyDeclaresVariables(statements []ast.Stmt, isFile bool) bool {
	return !slices.ContainsFunc(statements, func(statement ast.Stmt) bool {
		declaration, ok := statement.(*ast.DeclStmt)
		return !ok || slices.ContainsFunc(declaration.Decl.(*ast.GenDecl).Specs, func(spec ast.Spec) bool {
			variables, ok := spec.(*ast.ValueSpec)
			return !ok || !isFile && slices.ContainsFunc(variables.Values, func(value ast.Expr) bool { // var x = x + 1
				used := mentions(value)
				return slices.ContainsFunc(variables.Names, func(name *ast.Ident) bool { return name.Name != "_" && used[name.Name] })
			})
		})
	})
}

func (c *parsedCell) declare(node ast.Decl) {
	d := &declaration{node: node, file: c.file, goVersion: c.goVersion, mentions: mentions(node)}
	if function, ok := node.(*ast.FuncDecl); !ok {
		for _, name := range namesIn(node.(*ast.GenDecl)) {
			d.names = append(d.names, name.Name)
		}
	} else if receiver := receiverName(function); receiver != "" {
		d.names = []string{receiver + "." + function.Name.Name}
		c.changed = append(c.changed, receiver)
	} else if function.Name.Name != "init" && function.Name.Name != "_" {
		d.names = []string{function.Name.Name}
	}
	c.declarations = append(c.declarations, d)
	c.changed = append(c.changed, d.names...)
}

func (d *declaration) is(kind token.Token) bool {
	group, ok := d.node.(*ast.GenDecl)
	return ok && group.Tok == kind
}

func receiverName(function *ast.FuncDecl) (name string) {
	if function.Recv != nil && len(function.Recv.List) > 0 {
		for node := range ast.Preorder(function.Recv.List[0].Type) {
			if ident, ok := node.(*ast.Ident); ok {
				return ident.Name
			}
		}
	}
	return ""
}

func namesIn(group *ast.GenDecl) (names []*ast.Ident) {
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			names = append(names, spec.Name)
		case *ast.ValueSpec:
			names = append(names, spec.Names...)
		}
	}
	return slices.DeleteFunc(names, isBlank)
}

func isBlank(name *ast.Ident) bool { return name.Name == "_" }

// definedBy returns the variables that a statement at the top of a cell defines.
func definedBy(statement ast.Stmt) (names []*ast.Ident) {
	switch statement := statement.(type) {
	case *ast.DeclStmt:
		return namesIn(statement.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		for _, target := range statement.Lhs {
			if name, ok := target.(*ast.Ident); ok && statement.Tok == token.DEFINE && !isBlank(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// mentions returns every top-level name that node could refer to, and some that are local.
func mentions(node ast.Node) map[string]bool {
	names := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			names[node.Name] = true
		case *ast.SelectorExpr:
			ast.Inspect(node.X, visit)
			return false
		case *ast.Field:
			ast.Inspect(node.Type, visit)
			return false
		}
		return true
	}
	ast.Inspect(node, visit)
	return names
}
