// Package snapshot copies Go values from one process to another on the same kind of machine.
//
// It goes by a value's structure and not by the name of its type, and takes
// unexported fields too. So a value of the interpreter arrives in a variable of
// the compiled type, and a graph travels as a few arrays. Equal values give
// equal bytes, except for maps whose keys hold pointers.
package snapshot

import (
	"bytes"
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// The tag before a pointer, slice or map. Later tags refer to an earlier one, in order.
const (
	tagNil   = iota
	tagEmpty // it refers to no memory
	tagNew
	tagEarlier
)

// bulkSize is the least size, in bytes, of a slice that is worth sending apart.
const bulkSize = 4 << 10

// Dynamic returns what an interface holds, and the name by which Decoder.Types has its type.
type Dynamic func(held reflect.Value) (name string, value reflect.Value, err error)

// Encoder appends values to Data. Equal pointers, slices and maps are written once, and a slice only up to its length.
type Encoder struct {
	Data    []byte
	Dynamic Dynamic
	// Bulk, if it is set, gets the memory of large slices, which is then not copied to Data.
	Bulk func([]byte)

	seen    map[span]int            // a map is a span of no values
	merged  map[reflect.Type][]span // set by EncodeVariables
	pending []span                  // their content comes later, as a long list would overflow the stack
	shallow bool                    // pointers are not followed
}

// Encode appends v. An error names the part of v that cannot be copied, as in "a channel".
func (e *Encoder) Encode(v reflect.Value) error {
	err := e.value(v)
	for ; err == nil && len(e.pending) > 0; e.pending = e.pending[1:] {
		err = e.content(e.pending[0])
	}
	return err
}

func (e *Encoder) value(v reflect.Value) error {
	if v = addressable(v); isFlat(v.Type()) {
		e.bytes(spanOfVariable(v).bytes())
		return nil
	}
	switch v.Kind() {
	case reflect.String:
		e.bytes([]byte(v.String()))
	case reflect.Struct:
		e.number(v.NumField())
		for i := range v.NumField() {
			if err := e.value(field(v, i)); err != nil {
				return err
			}
		}
	case reflect.Array:
		return e.elements(v)
	default:
		if v.IsNil() {
			e.number(tagNil)
			return nil
		}
		return e.referent(v)
	}
	return nil
}

// referent writes what v, which is not nil, refers to.
func (e *Encoder) referent(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Func:
		return errors.New("a function")
	case reflect.Chan:
		return errors.New("a channel")
	case reflect.UnsafePointer:
		return errors.New("an unsafe pointer")
	case reflect.Interface:
		if e.Dynamic == nil {
			return errors.New("an interface")
		}
		name, value, err := e.Dynamic(v.Elem())
		if err != nil {
			return err
		}
		e.number(tagNew)
		e.bytes([]byte(name))
		return e.value(value)
	}
	switch {
	case e.shallow:
		return nil
	case v.Kind() == reflect.Pointer:
		return e.window(spanOfVariable(v.Elem()))
	case v.Kind() == reflect.Map:
		if e.isNew(span{start: v.UnsafePointer()}) {
			return e.entries(v)
		}
		return nil
	}
	capacity := v.Len()
	if e.merged != nil {
		capacity = v.Cap()
	}
	err := e.window(spanOf(v.UnsafePointer(), v.Type().Elem(), capacity))
	e.number(v.Len())
	e.number(capacity)
	return err
}

// window writes which span part lies in, and where.
func (e *Encoder) window(part span) (err error) {
	if part.size() == 0 {
		e.number(tagEmpty)
		return nil
	}
	whole := part
	if e.merged != nil {
		if whole, err = e.around(part); err != nil {
			return err
		}
	}
	if e.isNew(whole) {
		e.number(whole.count)
		e.pending = append(e.pending, whole)
	}
	e.number(int(part.from() - whole.from()))
	return nil
}

func (e *Encoder) content(s span) error {
	switch {
	case !isFlat(s.elem):
		for i := range s.count {
			if err := e.value(s.at(i)); err != nil {
				return err
			}
		}
	case e.Bulk != nil && s.size() >= bulkSize:
		e.number(int(s.size()))
		e.Bulk(s.bytes())
	default:
		e.bytes(s.bytes())
	}
	return nil
}

// isNew writes the tag of s, and reports whether its content has to follow.
func (e *Encoder) isNew(s span) bool {
	if earlier, ok := e.seen[s]; ok {
		e.number(tagEarlier + earlier)
		return false
	}
	if e.seen == nil {
		e.seen = map[span]int{}
	}
	e.seen[s] = len(e.seen)
	e.number(tagNew)
	return true
}

func (e *Encoder) elements(v reflect.Value) error {
	for i := range v.Len() {
		if err := e.value(v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func (e *Encoder) entries(v reflect.Value) error {
	type entry struct {
		order      []byte
		key, value reflect.Value
	}
	entries := make([]entry, 0, v.Len())
	for key, value := range v.Seq2() {
		alone := Encoder{Dynamic: e.Dynamic, shallow: true}
		if err := alone.value(key); err != nil {
			return err
		}
		entries = append(entries, entry{alone.Data, key, value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return bytes.Compare(a.order, b.order) })
	e.number(len(entries))
	for _, entry := range entries {
		if err := e.value(entry.key); err != nil {
			return err
		}
		if err := e.value(entry.value); err != nil {
			return err
		}
	}
	return nil
}

func (e *Encoder) number(n int) { e.Data = binary.AppendUvarint(e.Data, uint64(n)) }

func (e *Encoder) bytes(b []byte) {
	e.number(len(b))
	e.Data = append(e.Data, b...)
}

func addressable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v
	}
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}

// field returns a field of an addressable struct as if it were exported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	return reflect.NewAt(f.Type(), unsafe.Pointer(f.UnsafeAddr())).Elem()
}

var flatStructs sync.Map // reflect.Type to bool

// isFlat reports whether a value of type t is its bytes: it has no pointers, and no padding, whose content is arbitrary.
func isFlat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isFlat(t.Elem())
	case reflect.Struct:
		if known, ok := flatStructs.Load(t); ok {
			return known.(bool)
		}
		size := uintptr(0)
		for f := range t.Fields() {
			if isFlat(f.Type) {
				size += f.Type.Size()
			}
		}
		flatStructs.Store(t, size == t.Size())
		return size == t.Size()
	}
	return t.Kind() <= reflect.Complex128
}
