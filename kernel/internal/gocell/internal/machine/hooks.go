package machine

import (
	"database/sql/driver"
	"encoding/xml"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"unsafe"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/newtype"
)

// Encoders, decoders and templates look for methods in every part of a value, so only real
// methods of a mirror will do. A method is machine code, which cannot be made at run time and
// is told nothing but its receiver's address. So the program has a stock of types with all those
// methods, the hooks. Each is given to one type from a cell, and passes calls on to that.

// hook is one of the stock, which I tells apart. A pointer to it is really the receiver.
type hook[I any] struct{}

func (h *hook[I]) Error() string                  { return result[string](h.call("Error"), 0) }
func (h *hook[I]) String() string                 { return result[string](h.call("String"), 0) }
func (h *hook[I]) IsZero() bool                   { return result[bool](h.call("IsZero"), 0) }
func (h *hook[I]) GobEncode() ([]byte, error)     { return withError[[]byte](h.call("GobEncode")) }
func (h *hook[I]) MarshalBinary() ([]byte, error) { return withError[[]byte](h.call("MarshalBinary")) }
func (h *hook[I]) MarshalJSON() ([]byte, error)   { return withError[[]byte](h.call("MarshalJSON")) }
func (h *hook[I]) MarshalText() ([]byte, error)   { return withError[[]byte](h.call("MarshalText")) }
func (h *hook[I]) GobDecode(b []byte) error       { return result[error](h.call("GobDecode", b), 0) }
func (h *hook[I]) UnmarshalBinary(b []byte) error {
	return result[error](h.call("UnmarshalBinary", b), 0)
}
func (h *hook[I]) UnmarshalJSON(b []byte) error { return result[error](h.call("UnmarshalJSON", b), 0) }
func (h *hook[I]) UnmarshalText(b []byte) error { return result[error](h.call("UnmarshalText", b), 0) }

func (h *hook[I]) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return result[error](h.call("MarshalXML", e, start), 0)
}

func (h *hook[I]) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return result[error](h.call("UnmarshalXML", d, start), 0)
}

func (h *hook[I]) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return withError[xml.Attr](h.call("MarshalXMLAttr", name))
}

func (h *hook[I]) UnmarshalXMLAttr(attr xml.Attr) error {
	return result[error](h.call("UnmarshalXMLAttr", attr), 0)
}

func (h *hook[I]) Format(state fmt.State, verb rune) { h.call("Format", state, verb) }

func (h *hook[I]) Scan(state fmt.ScanState, verb rune) error {
	return result[error](h.call("Scan", state, verb), 0)
}

//go:noinline
func result[T any](results []reflect.Value, i int) T {
	value, _ := results[i].Interface().(T) // or it is a nil error
	return value
}

//go:noinline
func withError[T any](results []reflect.Value) (T, error) {
	return result[T](results, 0), result[error](results, 1)
}

// call is kept out of its callers, of which the stock has a copy each.
//
//go:noinline
func (h *hook[I]) call(name string, args ...any) []reflect.Value {
	found, _ := hookOwners.Load(reflect.TypeOf(h))
	owner, word := found.(*Type), unsafe.Pointer(h)
	values := []reflect.Value{reflect.NewAt(owner.Reflect, unsafe.Pointer(&word)).Elem()}
	method, ok := owner.Method(name)
	if !ok {
		panic(fmt.Errorf("%s no longer has the method %s", owner.Name, name))
	}
	for _, arg := range args {
		values = append(values, reflect.ValueOf(arg))
	}
	return Apply(method.Func, values)
}

// Each doubling of the stock lists the one before it twice, for other types I.
type (
	l[I any] *I
	r[I any] *I
)

func stock1[I any]() []reflect.Type  { return []reflect.Type{reflect.TypeFor[*hook[I]]()} }
func stock2[I any]() []reflect.Type  { return append(stock1[l[I]](), stock1[r[I]]()...) }
func stock4[I any]() []reflect.Type  { return append(stock2[l[I]](), stock2[r[I]]()...) }
func stock8[I any]() []reflect.Type  { return append(stock4[l[I]](), stock4[r[I]]()...) }
func stock16[I any]() []reflect.Type { return append(stock8[l[I]](), stock8[r[I]]()...) }
func stock32[I any]() []reflect.Type { return append(stock16[l[I]](), stock16[r[I]]()...) }
func stock64[I any]() []reflect.Type { return append(stock32[l[I]](), stock32[r[I]]()...) }

var (
	freeHooks  = stock64[int]() // mirroring guards it
	hookOwners sync.Map         // a hook to its *Type
)

// hasHook reports whether the hooks have a method of this name and signature.
func hasHook(name string, method Method) bool {
	model := reflect.ValueOf(new(hook[int])).MethodByName(name)
	return model.IsValid() && model.Type() == method.Mirror()
}

// isSought reports whether t has the method that compiled code looks for by this name, and not just a namesake.
// Those of package sql have no hooks.
func (t *Type) isSought(name string) bool {
	method, ok := t.Method(name)
	return ok && (hasHook(name, method) ||
		name == "Scan" && method.Mirror() == reflect.TypeFor[func(any) error]() ||
		name == "Value" && method.Mirror() == reflect.TypeFor[func() (driver.Value, error)]())
}

// hookFor returns a real method that calls t's method of this name.
func (t *Type) hookFor(name string) (newtype.Method, error) {
	if method, _ := t.Method(name); !hasHook(name, method) {
		return newtype.Method{}, errors.New("call the method yourself")
	}
	if !newtype.IsOneWord(t.Reflect) { // its methods get a pointer, as those of its pointer type do
		t = t.Pointer
	}
	mirroring.Lock()
	defer mirroring.Unlock()
	if t.hook == nil {
		if len(freeHooks) == 0 {
			return newtype.Method{}, errors.New("at most 64 such types can be encoded or decoded, so restart the kernel or call the method yourself")
		}
		t.hook, freeHooks = freeHooks[0], freeHooks[1:]
		hookOwners.Store(t.hook, t)
	}
	return newtype.Method{Name: name, Of: t.hook}, nil
}
