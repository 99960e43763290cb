package machine

import (
	"cmp"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/newtype"
)

// Yaegi works on a described type's bare structure. Code that looks at a value by
// reflection gets the same memory as the type's mirror, which has the declared
// names, fields and tags. Only the methods are missing: reflect.go adds those for cells, and hooks.go some for encoders.

var (
	mirroring   sync.Mutex
	mirrored    sync.Map    // a mirror to its *Type
	anyMirrored atomic.Bool // saves most notebooks from looking
)

// Mirror returns the mirror of t, or plain if t is nil.
func (t *Type) Mirror(plain reflect.Type) reflect.Type {
	if t == nil {
		return plain
	}
	mirroring.Lock()
	defer mirroring.Unlock()
	return mirrors{}.of(t, plain)
}

// mirrors is a set of mirrors that have each other as parts.
type mirrors struct {
	made    map[*Type]*reflect.Type // nil for the plain ones, which have no methods and which each Type keeps
	methods map[*Type][]newtype.Method
}

func (m mirrors) of(t *Type, plain reflect.Type) reflect.Type {
	if t == nil {
		return plain
	}
	made := &t.mirror
	if m.made != nil {
		m.made[t] = cmp.Or(m.made[t], new(reflect.Type))
		made = m.made[t]
	}
	switch kind := t.Reflect.Kind(); {
	case *made != nil:
		return *made
	case t.PkgPath == "" && kind != reflect.Struct && kind != reflect.Interface:
		*made = m.withParts(t)
	default:
		mirror := newtype.Like(t.Reflect, t.PkgPath, t.Name, m.methods[t]...)
		if *made = mirror; m.methods[t.Pointer] != nil { // first, since its parts may lead back to it
			newtype.SetPointerMethods(mirror, m.methods[t.Pointer])
		}
		newtype.SetParts(mirror, m.withParts(t))
		for i, field := range t.Fields {
			if own := t.Reflect.Field(i); own.IsExported() { // the others are those of a compiled struct
				own.Name, own.PkgPath, own.Anonymous, own.Type = field.Name, field.PkgPath, field.Embedded, m.of(field.Type, own.Type)
				newtype.SetField(mirror, i, own)
			}
		}
	}
	mirrored.Store(*made, t)
	anyMirrored.Store(true)
	return *made
}

func (m mirrors) withParts(t *Type) reflect.Type {
	plain := t.Reflect
	switch plain.Kind() {
	case reflect.Pointer:
		return reflect.PointerTo(m.of(t.Elem, plain.Elem()))
	case reflect.Slice:
		return reflect.SliceOf(m.of(t.Elem, plain.Elem()))
	case reflect.Array:
		return reflect.ArrayOf(plain.Len(), m.of(t.Elem, plain.Elem()))
	case reflect.Chan:
		return reflect.ChanOf(plain.ChanDir(), m.of(t.Elem, plain.Elem()))
	case reflect.Map:
		return reflect.MapOf(m.of(t.Key, plain.Key()), m.of(t.Elem, plain.Elem()))
	case reflect.Func:
		var in, out []reflect.Type
		for i, param := range t.In {
			in = append(in, m.of(param, plain.In(i)))
		}
		for i, result := range t.Out {
			out = append(out, m.of(result, plain.Out(i)))
		}
		return reflect.FuncOf(in, out, plain.IsVariadic())
	}
	return plain
}

// describedBy returns the type that t mirrors, or nil.
func describedBy(t reflect.Type) *Type {
	if !anyMirrored.Load() {
		return nil
	}
	if found, ok := mirrored.Load(t); ok {
		return found.(*Type)
	}
	if t.Kind() == reflect.Pointer && t.Name() == "" { // as Addr and New make it
		if found, ok := mirrored.Load(t.Elem()); ok {
			return found.(*Type).Pointer
		}
	}
	return nil
}

// mirrored returns the boxed value as one of its type's mirror.
func (b Box) mirrored() reflect.Value {
	return newtype.Cast(reflect.ValueOf(b.Value), b.Type.Mirror(nil))
}

// Rebox undoes Unbox. It returns any other value as it is.
func Rebox(value any) any {
	if value != nil {
		if t := describedBy(reflect.TypeOf(value)); t != nil {
			return t.Pack(newtype.Cast(reflect.ValueOf(value), t.Reflect).Interface())
		}
	}
	return value
}
