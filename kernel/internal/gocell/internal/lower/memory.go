package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// place returns the variable that a pointer points to, after a check for nil.
func (w *writer) place(pointer ssa.Value) string {
	if place, ok := w.places[pointer]; ok {
		return place
	}
	switch pointer.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
	default:
		if _, captured := pointer.(*ssa.FreeVar); !captured || isWrapper(w.fn) {
			w.failIf(w.value(pointer)+" == nil", "nil", func() { panic(machine.ErrNil) })
		}
	}
	return "(*" + w.value(pointer) + ")"
}

// onlyPlace reports whether nothing needs the pointer itself.
func (w *writer) onlyPlace(pointer ssa.Value) bool {
	return !slices.ContainsFunc(*pointer.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.UnOp:
			return user.Block() == w.fn.Recover
		case *ssa.IndexAddr:
			return false
		case *ssa.FieldAddr:
			return !w.typeOf(pointer).Elem().Field(user.Field).IsExported()
		case *ssa.Store:
			return user.Val == pointer
		}
		return true
	})
}

func (w *writer) address(pointer ssa.Value, place string) {
	if w.onlyPlace(pointer) {
		w.places[pointer] = place
	} else {
		w.assign(pointer, "&"+place)
	}
}

func (w *writer) alloc(in *ssa.Alloc) {
	t := w.typeOf(in).Elem()
	if !in.Heap && w.onlyPlace(in) {
		w.places[in] = w.local(t)
		w.line("%s = %s", w.places[in], w.zero(t))
		return
	}
	w.assign(in, "new("+w.typeName(t)+")")
	if w.fn.Recover == nil {
		return
	}
	ending := w.fn.Recover.Instrs[len(w.fn.Recover.Instrs)-1].(*ssa.Return)
	for i, result := range ending.Results {
		if load, ok := result.(*ssa.UnOp); ok && load.X == in {
			w.withFrame([]ssa.Value{in}, func(f *machine.Frame, args []reflect.Value) { f.KeepResult(i, args[0]) })
		}
	}
}

func (w *writer) fieldAddress(in *ssa.FieldAddr) {
	place := w.place(in.X)
	if field := w.typeOf(in.X).Elem().Field(in.Field); field.IsExported() {
		w.address(in, place+"."+field.Name)
		return
	}
	// A compiled type can promote exported fields from an unexported one.
	w.perform(in, []ssa.Value{in.X}, func(args []reflect.Value) []reflect.Value {
		return one(unlocked(args[0].Elem().Field(in.Field)).Addr())
	})
}

func (w *writer) field(in *ssa.Field) {
	if field := w.typeOf(in.X).Field(in.Field); field.IsExported() {
		w.assign(in, w.value(in.X)+"."+field.Name)
		return
	}
	w.perform(in, []ssa.Value{in.X}, func(args []reflect.Value) []reflect.Value {
		return one(unlocked(machine.Copy(args[0]).Field(in.Field)))
	})
}

func unlocked(field reflect.Value) reflect.Value {
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
}

func (w *writer) indexAddress(in *ssa.IndexAddr) {
	if pointer, ok := in.X.Type().Underlying().(*types.Pointer); ok {
		w.address(in, w.element(w.place(in.X), pointer.Elem(), in.Index))
	} else {
		w.address(in, w.element(w.value(in.X), in.X.Type(), in.Index))
	}
}

// element checks an index, since Yaegi's own panic would name neither it nor the length.
func (w *writer) element(list string, t types.Type, index ssa.Value) string {
	i, length := w.asInt(index), "len("+list+")"
	c, isConstant := index.(*ssa.Const)
	array, isArray := t.Underlying().(*types.Array)
	if isArray {
		length = w.integer(int(array.Len()))
	}
	condition := i + " >= " + length
	if !countsUp(index) {
		condition += " || " + i + " < " + w.integer(0)
	} else if isConstant && isArray && c.Int64() < array.Len() {
		return list + "[" + i + "]"
	}
	if !w.ranges(index, list) {
		w.failIf(condition, "index", indexOutOfRange, i, length)
	}
	return list + "[" + i + "]"
}

// countsUp reports whether an index is a constant or a loop's counter that is never negative.
// If the counter overflows, Yaegi still panics, with a poorer message.
func countsUp(index ssa.Value) bool {
	natural := func(v ssa.Value) bool { c, ok := v.(*ssa.Const); return ok && c.Int64() >= 0 }
	counter, ok := index.(*ssa.Phi)
	if !ok {
		return natural(index)
	}
	return !slices.ContainsFunc(counter.Edges, func(edge ssa.Value) bool {
		step, ok := edge.(*ssa.BinOp)
		return !natural(edge) && (!ok || step.Op != token.ADD || step.X != counter || !natural(step.Y))
	})
}

// ranges reports whether index counts through this very list in a range loop.
func (w *writer) ranges(index ssa.Value, list string) bool {
	step, ok := index.(*ssa.BinOp)
	if !ok || step.Block().Comment != "rangeindex.loop" {
		return false
	}
	test, ok := step.Block().Instrs[len(step.Block().Instrs)-1].(*ssa.If).Cond.(*ssa.BinOp)
	if !ok || test.X != step {
		return false
	}
	length, ok := test.Y.(*ssa.Call)
	return ok && length.Call.Value.Name() == "len" && w.value(length.Call.Args[0]) == list
}

func indexOutOfRange(i, length int) {
	if i < 0 {
		panic(machine.RuntimeError(fmt.Sprintf("runtime error: index out of range [%d]", i)))
	}
	panic(machine.RuntimeError(fmt.Sprintf("runtime error: index out of range [%d] with length %d", i, length)))
}

// asInt returns an integer operand as an int.
func (w *writer) asInt(v ssa.Value) string {
	if c, ok := v.(*ssa.Const); ok {
		return w.integer(int(c.Int64()))
	}
	if w.typeOf(v) == intType {
		return w.value(v)
	}
	converted := w.local(intType)
	w.line("%s = int(%s)", converted, w.value(v))
	return converted
}

func (w *writer) slice(in *ssa.Slice) {
	var list string
	if _, ok := in.X.Type().Underlying().(*types.Pointer); ok {
		list = w.place(in.X)
	} else {
		list = w.value(in.X)
	}
	bounds := []string{w.integer(0), "len(" + list + ")"}
	for i, bound := range []ssa.Value{in.Low, in.High} {
		if bound != nil {
			bounds[i] = w.asInt(bound)
		}
	}
	if in.Max != nil {
		bounds = append(bounds, w.asInt(in.Max))
	}
	if in.Low != nil || in.High != nil {
		w.mark()
	}
	computed := w.typeOf(in.X)
	if computed.Kind() == reflect.Pointer {
		computed = reflect.SliceOf(computed.Elem().Elem())
	}
	w.assign(in, list+"["+strings.Join(bounds, ":")+"]", computed)
	w.retype(in, computed)
}

func (w *writer) lookup(in *ssa.Lookup) {
	m := w.typeOf(in.X)
	if m.Kind() == reflect.String {
		w.assign(in, w.element(w.value(in.X), in.X.Type(), in.Index))
		return
	}
	if m.Key().Kind() == reflect.Interface {
		w.mark() // it may be unhashable
	}
	results := w.define(in)
	if in.CommaOk { // Yaegi would leave the old value for a missing key
		w.line("%s = %s", w.value(in), w.zero(m.Elem()))
	}
	w.line("%s = %s[%s]", results, w.value(in.X), w.value(in.Index))
}
