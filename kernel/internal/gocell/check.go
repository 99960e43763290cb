package gocell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Names that no source can spell, since "·" is not a letter.
const (
	cellFunction = "·cell"    // holds the statements
	showValues   = "·show"    // its parameter that takes the last expression
	markDefined  = "·defined" // its parameter that is told how many variables have been set
)

// unit is a cell with the earlier definitions that are checked along with it.
type unit struct {
	*Interpreter
	cell      *parsedCell
	names     namespace // as they will be if the cell compiles
	related   map[string]bool
	imports   map[string]string     // for the statements
	variables map[string]types.Type // those to declare
	dropped   map[string]typeError
	outdated  map[string]bool // keys of types that variables have, but that have since been redefined
}

// checked is the outcome of checking a unit.
type checked struct {
	pkg      *types.Package
	info     *types.Info
	files    []*ast.File
	function *ast.FuncDecl
	errors   []typeError // in the cell itself
	imported []*types.Package
	migrated []*types.Named
}

// newUnit applies a cell's imports and declarations to a copy of the namespace.
func (in *Interpreter) newUnit(c *parsedCell) (*unit, error) {
	u := &unit{Interpreter: in, cell: c, names: in.names.clone(), variables: map[string]types.Type{}, dropped: map[string]typeError{}, outdated: map[string]bool{}}
	if err := u.addImports(); err != nil {
		return nil, err
	}
	for _, d := range c.declarations {
		for _, name := range d.names {
			u.names.undeclare(name)
			delete(u.names.variables, name)
		}
	}
	body := &ast.BlockStmt{List: c.statements}
	mentioned := mentions(body)
	for _, d := range c.declarations {
		maps.Copy(mentioned, d.mentions)
		for _, name := range d.names {
			u.names.declarations[name] = d
		}
	}
	for _, d := range c.declarations {
		d.imports = u.importsFor(d.node)
	}
	u.imports = u.importsFor(body)
	u.related = u.names.related(c.changed, mentioned)
	for name := range u.related {
		if v := u.names.variables[name]; v != nil {
			u.variables[name] = v.typ
		} else if v := in.builtins[name]; v != nil && !u.names.has(name) {
			u.variables[name] = v.typ
		}
	}
	return u, nil
}

// check checks the unit, if need be without earlier declarations that no longer compile.
func (u *unit) check(withBodies bool) *checked {
	for {
		c, found := u.checkOnce(withBodies)
		again := false
		for _, named := range c.migrated {
			key := u.lowerer.Key(named.Origin())
			if now, ok := c.pkg.Scope().Lookup(named.Obj().Name()).(*types.TypeName); !ok || u.lowerer.Key(now.Type()) != key {
				u.outdated[key], again = true, true
			}
		}
		if again {
			continue
		}
		for _, err := range found {
			if d := u.earlierDeclarationAt(err.Pos); d == nil {
				c.errors = append(c.errors, err)
			} else {
				u.drop(d, err)
				again = true
			}
		}
		if !again {
			return c
		}
	}
}

func (u *unit) earlierDeclarationAt(pos token.Pos) *declaration {
	for _, d := range u.names.declarations {
		if d.node.Pos() <= pos && pos <= d.node.End() && !slices.Contains(u.cell.declarations, d) {
			return d
		}
	}
	return nil
}

func (u *unit) drop(d *declaration, cause typeError) {
	for _, name := range d.names {
		if _, already := u.dropped[name]; !already && u.names.declarations[name] == d {
			u.dropped[name] = cause
		}
	}
}

// declarations returns the cell's declarations, then the earlier ones that go with them.
func (u *unit) declarations() []*declaration {
	list := slices.Clone(u.cell.declarations)
	for _, name := range sortedKeys(u.related) {
		_, dropped := u.dropped[name]
		if d := u.names.declarations[name]; d != nil && !dropped && !slices.Contains(list, d) {
			list = append(list, d)
		}
	}
	return list
}

func (u *unit) checkOnce(withBodies bool) (*checked, []typeError) {
	c := &checked{pkg: types.NewPackage(mainPath, "main"), info: newInfo()}
	versions := map[*ast.File]string{}
	for _, d := range u.declarations() {
		node := d.node
		if function, ok := node.(*ast.FuncDecl); ok && !withBodies {
			stub := *function
			stub.Body = &ast.BlockStmt{List: []ast.Stmt{&ast.ForStmt{Body: &ast.BlockStmt{}}}}
			node = &stub
		} else if d.is(token.CONST) {
			node = u.remainingConstants(d)
		}
		versions[u.addFile(c, d.imports, node)] = language(d.goVersion)
	}
	variables := &ast.GenDecl{Tok: token.VAR}
	for _, name := range sortedKeys(u.variables) {
		variables.Specs = append(variables.Specs, &ast.ValueSpec{Names: []*ast.Ident{ast.NewIdent(name)}, Type: u.typeExpression(c, u.variables[name])})
	}
	if variables.Specs != nil {
		u.addFile(c, nil, variables)
	}
	c.function = &ast.FuncDecl{Name: ast.NewIdent(cellFunction), Body: &ast.BlockStmt{List: u.cell.statements}, Type: &ast.FuncType{Params: &ast.FieldList{List: []*ast.Field{
		{Names: []*ast.Ident{ast.NewIdent(showValues)}, Type: c.alias(u.compiledType(func(...any) {}))},
		{Names: []*ast.Ident{ast.NewIdent(markDefined)}, Type: c.alias(u.compiledType(func(int) {}))},
	}}}}
	versions[u.addFile(c, u.imports, c.function)] = language(u.cell.goVersion)

	var found []typeError
	config := types.Config{
		Importer: importerFunc(func(path string) (*types.Package, error) {
			i, err := strconv.Atoi(path)
			return c.imported[i], err
		}),
		Error: func(err error) {
			if classified := classify(err.(types.Error)); !u.tolerates(classified) { //nolint:errorlint // go/types reports no other kind
				found = append(found, classified)
			}
		},
	}
	_ = types.NewChecker(&config, u.files, c.pkg, c.info).Files(c.files) // config.Error has had the error
	c.info.FileVersions = versions
	return c, found
}

func newInfo() *types.Info {
	return &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{}, FileVersions: map[*ast.File]string{},
	}
}

// addFile gives a declaration a file of its own, so that it keeps its own imports.
func (u *unit) addFile(c *checked, imports map[string]string, node ast.Decl) *ast.File {
	group := &ast.GenDecl{Tok: token.IMPORT}
	for _, name := range sortedKeys(imports) {
		path := &ast.BasicLit{Kind: token.STRING, Value: fmt.Sprintf(`"%d"`, len(c.imported))}
		c.imported = append(c.imported, u.packages.loaded[imports[name]])
		if strings.HasPrefix(name, ".") {
			name = "."
		}
		group.Specs = append(group.Specs, &ast.ImportSpec{Name: ast.NewIdent(name), Path: path})
	}
	c.files = append(c.files, &ast.File{Name: ast.NewIdent("main"), Decls: []ast.Decl{group, node}})
	return c.files[len(c.files)-1]
}

// remainingConstants blanks those names of a group that have since been given to something else.
func (u *unit) remainingConstants(d *declaration) ast.Decl {
	group := *d.node.(*ast.GenDecl)
	group.Specs = slices.Clone(group.Specs)
	for i, spec := range group.Specs {
		constants := *spec.(*ast.ValueSpec)
		constants.Names = slices.Clone(constants.Names)
		for j, name := range constants.Names {
			if u.names.declarations[name.Name] != d && !slices.Contains(u.cell.declarations, d) {
				constants.Names[j] = &ast.Ident{NamePos: name.Pos(), Name: "_"}
			}
		}
		group.Specs[i] = &constants
	}
	return &group
}

// tolerates reports whether an error in a program is normal in a notebook.
func (u *unit) tolerates(err typeError) bool {
	for i, statement := range u.cell.statements {
		if assignment, ok := statement.(*ast.AssignStmt); ok && err.kind == noNewVariables && err.Pos == assignment.TokPos {
			return true
		}
		if err.kind == unusedValue && i == len(u.cell.statements)-1 && err.Pos == statement.Pos() {
			return true
		}
	}
	return err.kind == harmless
}
