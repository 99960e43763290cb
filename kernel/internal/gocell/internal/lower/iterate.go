package lower

import (
	"reflect"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// Range loops over maps and strings are left to compiled code.

type stringIterator struct {
	text string
	at   int
}

func (w *writer) iterate(in *ssa.Range) {
	w.perform(in, []ssa.Value{in.X}, func(args []reflect.Value) []reflect.Value {
		if args[0].Kind() == reflect.String {
			return one(reflect.ValueOf(&stringIterator{text: args[0].String()}))
		}
		return one(reflect.ValueOf(machine.Detach(args[0]).MapRange()))
	}, anyType)
}

func (w *writer) next(in *ssa.Next) {
	if in.IsString {
		w.perform(in, []ssa.Value{in.Iter}, func(args []reflect.Value) []reflect.Value {
			it := args[0].Interface().(*stringIterator)
			r, size := utf8.DecodeRuneInString(it.text[it.at:])
			it.at += size
			return []reflect.Value{reflect.ValueOf(size > 0), reflect.ValueOf(it.at - size), reflect.ValueOf(r)}
		}, boolType, intType, reflect.TypeFor[rune]())
		return
	}
	m := w.typeOf(in.Iter.(*ssa.Range).X)
	w.perform(in, []ssa.Value{in.Iter}, func(args []reflect.Value) []reflect.Value {
		if it := args[0].Interface().(*reflect.MapIter); it.Next() {
			return []reflect.Value{reflect.ValueOf(true), it.Key(), it.Value()}
		}
		return []reflect.Value{reflect.ValueOf(false), reflect.Zero(m.Key()), reflect.Zero(m.Elem())}
	}, boolType, m.Key(), m.Elem())
}
