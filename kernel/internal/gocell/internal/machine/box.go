package machine

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
)

// Type describes a type that package reflect cannot: one that a cell declared,
// or one built from such a type. A nil *Type stands for any other.
type Type struct {
	Name      string // as %T prints it
	PkgPath   string // of a named type
	TopLevel  bool   // it involves no type declared inside a function
	Reflect   reflect.Type
	Key, Elem *Type
	Pointer   *Type // to a named type or a struct, whose methods an addressable value has too
	Fields    []Field
	In, Out   []*Type
	Assert    func(value any) (reflect.Value, bool) // the type assertion to this type
	Methods   atomic.Pointer[map[string]Method]     // replaced when a cell defines a method

	wrappers sync.Map // wrapped to the wrapper, so that equal values stay equal
	mirror   reflect.Type
	hooked   sync.Map     // the mirrors that have methods, by which parts have which
	hook     reflect.Type // mirroring guards it
}

// Field is a field of a struct.
type Field struct {
	Name, PkgPath      string
	Exported, Embedded bool
	Type               *Type
}

// ReturnsString is the Signature of methods such as Error.
const ReturnsString = "func() string"

// Method is a method, as a function whose first parameter is the receiver.
type Method struct {
	Signature string              // equal for identical signatures
	Func      reflect.Value       // not valid in an interface type
	Mirror    func() reflect.Type // of its signature
}

// Method returns the method with this name, which for an unexported one is its types.Id, if the type has one.
func (t *Type) Method(name string) (method Method, ok bool) {
	if methods := t.Methods.Load(); methods != nil {
		method, ok = (*methods)[name]
	}
	return method, ok
}

// Has reports whether the type has a method with this name.
func (t *Type) Has(name string) bool {
	_, ok := t.Method(name)
	return ok
}

// IsEarlier reports whether t and current are two definitions of one type from a cell.
func (t *Type) IsEarlier(current *Type) bool {
	return t != current && t.TopLevel && current.TopLevel && t.Name == current.Name && strings.HasPrefix(strings.TrimLeft(t.Name, "*[]"), "main.")
}

// Box is how an interface holds a value of a described type.
type Box struct {
	Type  *Type
	Value any
}

// errorBox is the Box of a type that implements error.
type errorBox struct{ Box }

// Pack returns a value of this type as an interface holds it.
func (t *Type) Pack(value any) any {
	if method, ok := t.Method("Error"); ok && method.Signature == ReturnsString {
		return errorBox{Box{t, value}}
	}
	return Box{t, value}
}

// Unpack returns the box in an interface value, if it holds one.
func Unpack(value any) (Box, bool) {
	switch value := value.(type) {
	case Box:
		return value, true
	case errorBox:
		return value.Box, true
	}
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && !v.IsNil() {
		if _, ok := wrapperTypes.Load(v.Type()); ok {
			return v.Elem().Field(0).Interface().(Box), true
		}
	}
	if value != nil && describedBy(v.Type()) != nil { // compiled code has passed on what Unbox gave it
		return Unpack(Rebox(value))
	}
	return Box{}, false
}

// Bound returns a method of the value as a function of type F, which has to be
// free of described types.
func Bound[F any](b Box, name string) (none F, ok bool) {
	t := reflect.TypeFor[F]()
	method, ok := b.Type.Method(name)
	if !ok || !SameSignature(method.Func.Type(), t) {
		return none, false
	}
	return b.bind(method, t).Interface().(F), true
}

// SameSignature reports whether a method has the type f when its receiver is left out.
func SameSignature(method, f reflect.Type) bool {
	same := method.NumIn() == f.NumIn()+1 && method.NumOut() == f.NumOut() && method.IsVariadic() == f.IsVariadic()
	for i := 0; same && i < f.NumIn(); i++ {
		same = method.In(i+1) == f.In(i)
	}
	for i := 0; same && i < f.NumOut(); i++ {
		same = method.Out(i) == f.Out(i)
	}
	return same
}

func (b Box) bind(method Method, t reflect.Type) reflect.Value {
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		return Apply(method.Func, append([]reflect.Value{reflect.ValueOf(b.Value)}, args...))
	})
}

// Apply calls f, with the variadic arguments, if any, already in a slice.
func Apply(f reflect.Value, args []reflect.Value) []reflect.Value {
	switch {
	case f.IsNil():
		panic(ErrNil)
	case f.Type().IsVariadic():
		return f.CallSlice(args)
	}
	return f.Call(args)
}

// Invoke calls a method of the value in an interface.
func Invoke(receiver any, name string, args []reflect.Value) []reflect.Value {
	if receiver == nil {
		panic(ErrNil)
	}
	box, ok := Unpack(receiver)
	if !ok {
		if t, ok := receiver.(reflect.Type); ok {
			receiver = withMethods{t}
		}
		return Apply(reflect.ValueOf(receiver).MethodByName(name), args)
	}
	method, ok := box.Type.Method(name)
	if !ok {
		panic(fmt.Errorf("%s no longer has the method %s", box.Type.Name, name))
	}
	return Apply(method.Func, append([]reflect.Value{reflect.ValueOf(box.Value)}, args...))
}

// Equal is a == b. If their type cannot be compared, its panic has the name that a cell gave the type.
func Equal(a, b any) bool {
	if x, ok := a.(Box); ok && !x.Type.Reflect.Comparable() {
		if y, ok := b.(Box); ok && x.Type == y.Type {
			panic(RuntimeError("runtime error: comparing uncomparable type " + x.Type.Name))
		}
	}
	return a == b
}

// CheckKey does the same for the key of a map.
func CheckKey(key any) {
	if box, ok := key.(Box); ok && !box.Type.Reflect.Comparable() {
		panic(RuntimeError("runtime error: hash of unhashable type " + box.Type.Name))
	}
}

// TypeName returns the name of the dynamic type of value.
func TypeName(value any) string {
	if box, ok := Unpack(value); ok {
		return box.Type.Name
	}
	return fmt.Sprintf("%T", value)
}

func (b errorBox) Error() string { return Invoke(b, "Error", nil)[0].String() }

func (b errorBox) Is(target error) bool {
	is, ok := Bound[func(error) bool](b.Box, "Is")
	return ok && is(target)
}

func (b errorBox) Unwrap() error {
	if unwrap, ok := Bound[func() error](b.Box, "Unwrap"); ok {
		return unwrap()
	}
	if unwrap, ok := Bound[func() []error](b.Box, "Unwrap"); ok {
		return errors.Join(unwrap()...)
	}
	return nil
}
