// Package newtype makes the run-time types that package reflect cannot: named
// types, types that contain themselves, and structs with unexported fields.
//
// A new type starts as a copy of the run time's description of one with the same
// layout, so the garbage collector needs nothing new. Its parts are then
// replaced, which can close a cycle. Its methods, if it has any, are those of compiled types. It is never freed.
package newtype

import (
	"encoding/binary"
	"go/token"
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// header is the start of every description, as in Go's internal/abi. What is
// special to the kind follows it, then the package's path, then a function's parameters.
type header struct {
	size, pointerBytes             uintptr
	hash                           uint32
	flags, align, fieldAlign, kind uint8
	equal, gcData                  unsafe.Pointer
	name, pointerTo                int32
}

type structHeader struct {
	header
	pkgPath *byte
	fields  []field
}

type field struct {
	name   *byte
	typ    unsafe.Pointer
	offset uintptr //nolint:unused // the run time reads it
}

const (
	hasPackage, extraStar, isNamed  = 1, 2, 4 // in header.flags
	isExported, hasTag, isEmbedded  = 1, 2, 8 // in the first byte of a name
	word                            = unsafe.Sizeof(uintptr(0))
	packageSize, mostWordsOfAnyKind = 16, 32
)

const unknownLayout = "this version of Go describes types in a way that the interpreter does not know"

// Go keeps this function for other packages: see go.dev/issue/67401.
//
//go:linkname addReflectOff reflect.addReflectOff
func addReflectOff(pointer unsafe.Pointer) int32

// kept holds all that descriptions point to, as the collector does not look into them.
var kept sync.Map

func keep[T any](pointer *T) *T {
	kept.Store(pointer, nil)
	return pointer
}

func address(t reflect.Type) unsafe.Pointer { return reflect.ValueOf(t).UnsafePointer() }

func allocate(size uintptr) (reflect.Type, *header) {
	memory := unsafe.Pointer(keep(&make([]uint64, size/8+1)[0]))
	t := reflect.TypeFor[int]()
	(*[2]unsafe.Pointer)(unsafe.Pointer(&t))[1] = memory
	return t, (*header)(memory)
}

func encodeName(name, tag string, flags byte) *byte {
	encoded := append(binary.AppendUvarint([]byte{flags}, uint64(len(name))), name...)
	if tag != "" {
		encoded[0] |= hasTag
		encoded = append(binary.AppendUvarint(encoded, uint64(len(tag))), tag...)
	}
	return keep(&encoded[0])
}

func register(name string) int32 { return addReflectOff(unsafe.Pointer(encodeName(name, "", 0))) }

// packageOffsets says where each kind keeps its package's path. That moves
// between versions of Go, so it is found by asking package reflect.
var packageOffsets = sync.OnceValue(func() (offsets [reflect.UnsafePointer + 1]uintptr) {
	t, h := allocate(mostWordsOfAnyKind*word + packageSize)
	probe := register("probe")
	for kind := range offsets {
		h.kind, h.flags = uint8(kind), hasPackage|isNamed
		for offset := unsafe.Sizeof(*h); offsets[kind] == 0; offset += word {
			if offset > mostWordsOfAnyKind*word {
				panic(unknownLayout)
			}
			place := (*int32)(unsafe.Add(unsafe.Pointer(h), offset))
			if *place = probe; t.PkgPath() == "probe" {
				offsets[kind] = offset
			}
			*place = 0
		}
	}
	return offsets
})

// methodTable is what follows the part of a description that is special to its kind.
type methodTable struct {
	pkgPath         int32
	count, exported uint16
	offset          uint32 // of the methods, from here
}

type method struct{ name, signature, byWord, byValue int32 }

// Method is an exported method of a compiled pointer type. As one of a new
// type it gets the value itself if IsOneWord says so, and otherwise its address.
type Method struct {
	Name string
	Of   reflect.Type
}

// IsOneWord reports whether an interface holds a value of type t itself, and not a pointer to it.
func IsOneWord(t reflect.Type) bool {
	zero := reflect.Zero(t).Interface()
	return (*[2]unsafe.Pointer)(unsafe.Pointer(&zero))[1] == nil
}

// Like returns a new type with the structure of another, which prints as text.
// It is a named type of the package at pkgPath, unless that is empty. The methods are sorted.
func Like(structure reflect.Type, pkgPath, text string, methods ...Method) reflect.Type {
	offset, params := packageOffsets()[structure.Kind()], 0
	if structure.Kind() == reflect.Func {
		params = structure.NumIn() + structure.NumOut()
	}
	first := packageSize + uintptr(params)*word
	t, h := allocate(offset + first + uintptr(len(methods))*unsafe.Sizeof(method{}))
	*h = *(*header)(address(structure))
	h.name, h.pointerTo = register(text), 0
	h.hash = h.hash*31 + uint32(h.name)
	table := (*methodTable)(unsafe.Add(unsafe.Pointer(h), offset))
	table.count, table.exported, table.offset = uint16(len(methods)), uint16(len(methods)), uint32(first)
	for i, m := range methods {
		compiled, _ := m.Of.MethodByName(m.Name)
		const never = -1 // the run time's mark for code that cannot be reached
		unsafe.Slice((*method)(unsafe.Add(unsafe.Pointer(table), first)), len(methods))[i] = method{
			addReflectOff(unsafe.Pointer(encodeName(m.Name, "", isExported))),
			addReflectOff(address(reflect.Zero(m.Of).Method(compiled.Index).Type())), addReflectOff(compiled.Func.UnsafePointer()), never,
		}
	}
	if h.flags = h.flags&^(extraStar|isNamed) | hasPackage; pkgPath != "" {
		h.flags |= isNamed
		table.pkgPath = register(pkgPath)
	}
	SetParts(t, structure)
	if t.Kind() != structure.Kind() || t.Size() != structure.Size() || t.String() != text || t.PkgPath() != pkgPath || methods != nil && t.Method(0).Name != methods[0].Name {
		panic(unknownLayout)
	}
	return t
}

// SetPointerMethods gives methods, which are sorted, to the pointers to a type from Like.
func SetPointerMethods(t reflect.Type, methods []Method) {
	pointer := Like(reflect.PointerTo(t), "", "*"+t.String(), methods...)
	(*header)(address(t)).pointerTo = addReflectOff(address(pointer))
}

// SetParts gives a type from Like the elements, fields or parameters of another with the same layout.
func SetParts(t, from reflect.Type) {
	offset, start := packageOffsets()[t.Kind()], unsafe.Sizeof(header{})
	parts := func(t reflect.Type) []byte { return unsafe.Slice((*byte)(address(t)), offset)[start:] }
	copy(parts(t), parts(from))
	switch t.Kind() {
	case reflect.Func:
		params := slices.AppendSeq(slices.Collect(from.Ins()), from.Outs())
		for i, param := range params {
			*(*unsafe.Pointer)(unsafe.Add(address(t), offset+packageSize+uintptr(i)*word)) = address(param)
		}
	case reflect.Struct:
		if s := (*structHeader)(address(t)); len(s.fields) > 0 {
			s.fields = slices.Clone(s.fields)
			keep(&s.fields[0])
		}
	}
}

// SetField replaces the name, tag and type of a field of a struct from Like. The type must have the old one's layout.
func SetField(t reflect.Type, i int, to reflect.StructField) {
	s, flags := (*structHeader)(address(t)), byte(0)
	if len(s.fields) != t.NumField() || s.fields[i].typ != address(t.Field(i).Type) {
		panic(unknownLayout)
	}
	if token.IsExported(to.Name) {
		flags = isExported
	} else {
		s.pkgPath = encodeName(to.PkgPath, "", 0)
	}
	if to.Anonymous {
		flags |= isEmbedded
	}
	s.fields[i].name, s.fields[i].typ = encodeName(to.Name, string(to.Tag), flags), address(to.Type)
}

// Cast returns the same value or variable with another type of the same kind and layout.
func Cast(v reflect.Value, t reflect.Type) reflect.Value {
	*(*unsafe.Pointer)(unsafe.Pointer(&v)) = address(t)
	return v
}
