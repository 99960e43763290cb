package gocell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/lower"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// program is a compiled cell.
type program struct {
	packages   []*sourcePackage // imported for the first time, or changed
	inits      []func()         // one for each of those, then the rest
	statements func(show func(...any), defined func(int))
	main       func()

	names     []string // of the variables, in the order in which they are set
	variables []*variable
	declared  int // how many of them the cell's init sets

	initialized atomic.Int64
	set         int // how many variables have their values; Interpreter.mu guards it
}

func (in *Interpreter) run(p *program, show func(...any)) {
	for _, initialize := range p.inits {
		initialize()
		p.initialized.Add(1)
	}
	in.publish(p, p.declared)
	p.statements(show, func(n int) { in.publish(p, n) })
	if p.main != nil {
		p.main()
	}
}

// compile checks and lowers a cell. If that succeeds, its declarations take
// effect; its variables do so in publish, as the run sets them.
func (in *Interpreter) compile(c *parsedCell) (*program, error) {
	u, err := in.newUnit(c)
	if err != nil {
		return nil, err
	}
	p := &program{}
	runsMain := slices.Contains(c.changed, "main") && !mentions(&ast.BlockStmt{List: c.statements})["main"]
	if len(c.statements) > 0 {
		first := u.check(false)
		if first.errors != nil {
			return nil, u.report(first)
		}
		if p.names, err = u.hoist(first); err != nil {
			return nil, err
		}
	}
	final := u.check(true)
	if final.errors != nil {
		return nil, u.report(final)
	}
	for _, d := range c.declarations {
		if d.is(token.VAR) {
			p.names, p.declared = append(p.names, d.names...), p.declared+len(d.names)
		}
	}

	meanings := map[string]string{}
	err = in.lowerer.Batch(func(fn *ssa.Function) []machine.Need { return u.needs(final, fn) }, func() {
		pkg := lower.Build(in.lowerer.Program, final.pkg, final.files, final.info)
		u.lowerProgram(p, pkg)
		for _, name := range final.pkg.Scope().Names() {
			if !strings.Contains(name, "·") {
				u.lowerObject(final.pkg.Scope().Lookup(name), meanings)
			}
		}
		if main := pkg.Func("main"); main != nil && runsMain {
			p.main, _ = in.lowerer.Function(main).Interface().(func())
		}
	})
	if err != nil {
		return nil, err
	}
	u.commit(p, meanings)
	return p, nil
}

func (u *unit) lowerProgram(p *program, pkg *ssa.Package) {
	if u.cell.file != "" { // Define runs nothing
		p.packages = u.packages.uninitialized
	}
	for _, imported := range p.packages {
		p.inits = append(p.inits, u.packageInitializer(imported))
	}
	p.inits = append(p.inits, u.rememberStart(p.packages), u.initializer(pkg, func(name string) bool { return slices.Contains(p.names[:p.declared], name) }))
	p.statements = u.lowerer.Function(pkg.Func(cellFunction)).Interface().(func(func(...any), func(int)))
	for _, name := range p.names {
		t := pkg.Pkg.Scope().Lookup(name).Type()
		p.variables = append(p.variables, &variable{t, u.lowerer.Variable(mainPath, name, t), u.lowerer.Describe(t)})
	}
}

// initializer returns a package's init. It first clears the package's own
// variables, and puts back what they held from an earlier run if it fails.
func (u *unit) initializer(pkg *ssa.Package, own func(name string) bool) func() {
	var stale []reflect.Value
	for name, member := range pkg.Members {
		if global, ok := member.(*ssa.Global); ok && own(name) {
			stale = append(stale, u.lowerer.Variable(pkg.Pkg.Path(), name, global.Object().Type()))
		}
	}
	initialize := func() {}
	if fn := pkg.Func("init"); len(fn.Blocks) > 1 || len(fn.Blocks) == 1 && len(fn.Blocks[0].Instrs) > 1 {
		initialize = u.lowerer.Function(fn).Interface().(func())
	}
	return func() {
		previous := make([]reflect.Value, len(stale))
		for i, storage := range stale {
			previous[i] = machine.Detach(storage)
			storage.SetZero()
		}
		defer func() {
			for i, value := range previous {
				stale[i].Set(value)
			}
		}()
		initialize()
		previous = nil
	}
}

// lowerObject brings a top-level name up to date, and notes what it now means.
func (u *unit) lowerObject(object types.Object, meanings map[string]string) {
	name, meaning := u.meaning(object)
	meanings[name] = meaning
	switch object := object.(type) {
	case *types.Const:
		t := types.Default(object.Type())
		if value, ok := lower.Representable(object.Val(), u.lowerer.RuntimeType(t)); ok {
			u.names.values[name] = &variable{t, value, u.lowerer.Describe(t)}
		}
	case *types.Func:
		if object.Signature().TypeParams().Len() == 0 {
			u.names.values[name] = &variable{typ: object.Type(), storage: u.lowerer.Function(u.lowerer.Program.FuncValue(object))}
		}
	case *types.TypeName:
		named, ok := object.Type().(*types.Named)
		if !ok {
			return
		}
		for method := range named.Methods() {
			name, meaning := u.meaning(method)
			meanings[name] = meaning
		}
		if iface, ok := named.Underlying().(*types.Interface); named.TypeParams().Len() == 0 && (!ok || iface.IsMethodSet()) {
			u.lowerer.Describe(types.NewPointer(named)) // values that interfaces hold already get the new methods
		}
	}
}

// meaning returns the name of a top-level object or method, and all that code compiled against it relies on.
func (u *unit) meaning(object types.Object) (name, meaning string) {
	name = strings.TrimSuffix(object.Name(), "·new")
	meaning = u.lowerer.Key(object.Type())
	switch object := object.(type) {
	case *types.Var:
		return name, address(u.lowerer.Variable(mainPath, name, object.Type()))
	case *types.Const:
		return name, "const " + meaning + object.Val().ExactString()
	case *types.Func:
		signature := object.Origin().Signature()
		if meaning = "func " + u.lowerer.Key(signature); signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0 {
			meaning += fmt.Sprint(object.Origin().Pos()) // each instance is compiled for its caller
		}
		if receiver := signature.Recv(); receiver != nil {
			name = declaredTypes(receiver.Type())[0].Obj().Name() + "." + name
		}
	}
	return name, meaning
}

func address(storage reflect.Value) string {
	return fmt.Sprint(storage.Type(), storage.Addr().UnsafePointer())
}

func (u *unit) needs(c *checked, fn *ssa.Function) (needs []machine.Need) {
	var body *ast.BlockStmt
	switch syntax := fn.Syntax().(type) {
	case *ast.FuncDecl:
		body = syntax.Body
	case *ast.FuncLit:
		body = syntax.Body
	}
	if body == nil || fn.Name() == cellFunction {
		return nil
	}
	for node := range ast.Preorder(body) {
		ident, _ := node.(*ast.Ident)
		object := c.info.Uses[ident]
		if object == nil || object.Pkg() != c.pkg || strings.HasSuffix(object.Name(), "·old") {
			continue
		}
		method, isFunction := object.(*types.Func)
		if isTopLevel(object) || isFunction && !types.IsInterface(method.Signature().Recv().Type()) {
			if need := u.bindings.need(u.meaning(object)); !slices.Contains(needs, need) {
				needs = append(needs, need)
			}
		}
	}
	return needs
}

// commit makes the unit's declarations the notebook's, and warns of earlier ones that they break.
func (u *unit) commit(p *program, meanings map[string]string) {
	in := u.Interpreter
	for name, meaning := range meanings {
		in.bindings.set(name, meaning)
		delete(u.names.broken, name)
	}
	for _, name := range sortedKeys(u.dropped) {
		if !u.names.broken[name] {
			fmt.Fprintf(in.options.Stderr, "warning: %s\n", u.whyBroken(name))
		}
		u.names.broken[name] = true
	}
	for _, d := range u.cell.declarations {
		for _, name := range d.names {
			if d.is(token.VAR) { // until publish
				delete(u.names.declarations, name)
				if old := in.names.variables[name]; old != nil {
					u.names.variables[name] = old
				}
			} else if !strings.Contains(name, ".") {
				in.forgetVariable(name, nil)
				in.defined = append(in.defined, name)
			}
		}
	}
	in.packages.uninitialized = in.packages.uninitialized[len(p.packages):]
	in.names = u.names
}

// publish defines the first n variables as soon as they are set, so that Pipe sees them.
func (in *Interpreter) publish(p *program, n int) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for ; p.set < n; p.set++ {
		in.setVariable(p.names[p.set], p.variables[p.set])
		in.defined = append(in.defined, p.names[p.set])
	}
}

// endRun gives each variable that the run did not reach its earlier meaning, if any.
func (in *Interpreter) endRun(p *program) {
	for _, pkg := range p.packages[min(int(p.initialized.Load()), len(p.packages)):] {
		pkg.digest = "" // the next import starts it again
	}
	for _, name := range p.names[p.set:] {
		meaning := ""
		if old := in.names.variables[name]; old != nil {
			meaning = address(old.storage)
		}
		in.bindings.set(name, meaning)
	}
	p.set = len(p.names)
}

func (in *Interpreter) setVariable(name string, v *variable) {
	in.forgetVariable(name, v)
	in.names.undeclare(name)
	in.names.variables[name] = v
	in.bindings.set(name, address(v.storage))
}

// forgetVariable frees a variable's value, unless its successor has taken over the storage.
func (in *Interpreter) forgetVariable(name string, successor *variable) {
	if old := in.names.variables[name]; old != nil && (successor == nil || old.storage != successor.storage) {
		in.lowerer.Forget(old.storage)
	}
}
