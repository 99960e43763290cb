package lower

import (
	"go/types"
	"reflect"
	"strings"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// Describe returns the description of t with its methods up to date, or nil if it needs none.
func (l *Lowerer) Describe(t types.Type) *machine.Type {
	if !l.Described(t) {
		return nil
	}
	key := l.Key(t)
	described := l.descriptions[key]
	if described == nil {
		described = &machine.Type{Name: l.spell(t), TopLevel: !strings.Contains(key, "@"), Reflect: l.RuntimeType(t)}
		if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
			described.PkgPath = named.Obj().Pkg().Path()
		}
		l.descriptions[key] = described
		l.fresh[key] = true
		l.describeParts(described, t)
		described.Assert = l.assertion(t)
	} else if l.fresh[key] {
		return described
	} else {
		l.fresh[key] = true
		l.describeParts(new(machine.Type), t) // for the methods of the parts
	}
	methods := map[string]machine.Method{}
	for selection := range l.Program.MethodSets.MethodSet(t).Methods() {
		sig := selection.Obj().Type().(*types.Signature)
		sig = types.NewSignatureType(nil, nil, nil, sig.Params(), sig.Results(), sig.Variadic())
		mirror, plain := l.Describe(sig).Mirror, l.RuntimeType(sig)
		method := machine.Method{Signature: l.signature(sig), Mirror: func() reflect.Type { return mirror(plain) }}
		if !types.IsInterface(t) {
			method.Func = l.Function(l.Program.MethodValue(selection))
		}
		methods[selection.Obj().Id()] = method
	}
	l.commits = append(l.commits, func() { described.Methods.Store(&methods) })
	return described
}

func (l *Lowerer) describeParts(described *machine.Type, t types.Type) {
	_, isStruct := t.Underlying().(*types.Struct)
	if _, named := types.Unalias(t).(*types.Named); named && !types.IsInterface(t) || isStruct {
		described.Pointer = l.Describe(types.NewPointer(t))
	}
	switch t := t.Underlying().(type) {
	case *types.Map:
		described.Key, described.Elem = l.Describe(t.Key()), l.Describe(t.Elem())
	case interface{ Elem() types.Type }:
		described.Elem = l.Describe(t.Elem())
	case *types.Signature:
		for _, param := range Parts(t.Params()) {
			described.In = append(described.In, l.Describe(param))
		}
		for _, result := range Parts(t.Results()) {
			described.Out = append(described.Out, l.Describe(result))
		}
	case *types.Struct:
		for field := range t.Fields() {
			next := machine.Field{Name: field.Name(), Exported: field.Exported(), Embedded: field.Embedded(), Type: l.Describe(field.Type())}
			if field.Pkg() != nil {
				next.PkgPath = field.Pkg().Path()
			}
			described.Fields = append(described.Fields, next)
		}
	}
}

// signature identifies the type of a method, less its receiver.
func (l *Lowerer) signature(t types.Type) string {
	key := l.Key(t)
	if key == l.Key(types.Universe.Lookup("error").Type().Underlying().(*types.Interface).Method(0).Type()) {
		return machine.ReturnsString
	}
	return key
}
