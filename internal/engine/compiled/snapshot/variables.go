package snapshot

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"unsafe"
)

// span is so many values, side by side, of a type that is no array.
type span struct {
	start unsafe.Pointer
	count int
	elem  reflect.Type
}

// spanOf returns the memory of so many values of type t.
func spanOf(start unsafe.Pointer, t reflect.Type, count int) span {
	for ; t.Kind() == reflect.Array; t = t.Elem() {
		count *= t.Len()
	}
	return span{start, count, t}
}

func spanOfVariable(v reflect.Value) span { return spanOf(v.Addr().UnsafePointer(), v.Type(), 1) }

func (s span) size() uintptr { return uintptr(s.count) * s.elem.Size() }
func (s span) from() uintptr { return uintptr(s.start) }
func (s span) to() uintptr   { return s.from() + s.size() }
func (s span) bytes() []byte { return unsafe.Slice((*byte)(s.start), s.size()) }

func (s span) at(i int) reflect.Value {
	return reflect.NewAt(s.elem, unsafe.Add(s.start, uintptr(i)*s.elem.Size())).Elem()
}

// EncodeVariables returns the snapshot of addressable values with all that a program could tell of their
// memory: what lies between a slice's length and its capacity, and which slices and pointers overlap.
// With an error it returns the index of the first variable that cannot be copied.
//
// Slices and pointers that overlap and have one type are written as one span. A span
// may lie inside one of another type, as a field does in its struct: a list of those ends the data.
func EncodeVariables(variables []reflect.Value, dynamic Dynamic) (data []byte, failed int, err error) {
	s := &survey{dynamic: dynamic, longest: map[spanEnd]int{}, maps: map[unsafe.Pointer]bool{}}
	for _, v := range variables {
		s.add(spanOfVariable(v))
	}
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		for i := range s.pending[0].count {
			s.visit(s.pending[0].at(i))
		}
	}
	e := &Encoder{Dynamic: dynamic, merged: merge(s.spans)}
	for i, v := range variables {
		if err := e.Encode(v.Addr()); err != nil {
			return nil, i, err
		}
	}
	e.placements()
	return e.Data, 0, nil
}

// survey finds all the memory that some variables reach.
type survey struct {
	dynamic Dynamic
	spans   []span
	pending []span          // not yet visited
	longest map[spanEnd]int // the slices of one array mostly end together, and its values are visited once
	maps    map[unsafe.Pointer]bool
}

type spanEnd struct {
	address uintptr
	elem    reflect.Type
}

func (s *survey) add(found span) {
	end := spanEnd{found.to(), found.elem}
	added := found.count - s.longest[end]
	if found.size() == 0 || added <= 0 {
		return
	}
	s.longest[end], s.spans = found.count, append(s.spans, found)
	if !isFlat(found.elem) {
		s.pending = append(s.pending, span{found.start, added, found.elem})
	}
}

func (s *survey) visit(v reflect.Value) {
	switch kind := v.Kind(); {
	case isFlat(v.Type()):
	case kind == reflect.Struct:
		for i := range v.NumField() {
			s.visit(field(v, i))
		}
	case kind == reflect.Array:
		for i := range v.Len() {
			s.visit(v.Index(i))
		}
	case kind == reflect.Slice:
		s.add(spanOf(v.UnsafePointer(), v.Type().Elem(), v.Cap()))
	case kind == reflect.Pointer && !v.IsNil():
		s.add(spanOfVariable(v.Elem()))
	case kind == reflect.Map && !s.maps[v.UnsafePointer()]:
		s.maps[v.UnsafePointer()] = true
		for key, value := range v.Seq2() {
			s.visit(addressable(key))
			s.visit(addressable(value))
		}
	case kind == reflect.Interface && !v.IsNil() && s.dynamic != nil:
		if _, held, err := s.dynamic(v.Elem()); err == nil { // the encoder reports it
			s.visit(addressable(held))
		}
	}
}

// merge joins the spans of each type that overlap, and sorts them.
func merge(spans []span) map[reflect.Type][]span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from(), b.from()) })
	merged := map[reflect.Type][]span{}
	for _, next := range spans {
		list := merged[next.elem]
		if last := len(list) - 1; last >= 0 && next.from() < list[last].to() {
			list[last].count = int((max(next.to(), list[last].to()) - list[last].from()) / next.elem.Size())
		} else {
			merged[next.elem] = append(list, next)
		}
	}
	return merged
}

// around returns the merged span that part lies in.
func (e *Encoder) around(part span) (span, error) {
	list := e.merged[part.elem]
	i, exact := slices.BinarySearchFunc(list, part.from(), func(s span, from uintptr) int { return cmp.Compare(s.from(), from) })
	if !exact {
		i--
	}
	if i < 0 || part.to() > list[i].to() {
		return span{}, errors.New("memory that a goroutine is changing")
	}
	return list[i], nil
}

// placements writes, for each span that lies in another: its number, that of the outermost, and how many bytes in.
func (e *Encoder) placements() {
	var spans []span
	for _, list := range e.merged {
		spans = append(spans, list...)
	}
	slices.SortFunc(spans, func(a, b span) int {
		return cmp.Or(cmp.Compare(a.from(), b.from()), cmp.Compare(b.size(), a.size()), cmp.Compare(e.seen[a], e.seen[b]))
	})
	var placed [][3]int
	outer := 0
	for i, s := range spans {
		if s.to() > spans[outer].to() {
			outer = i
		} else if i > outer {
			placed = append(placed, [3]int{e.seen[s], e.seen[spans[outer]], int(s.from() - spans[outer].from())})
		}
	}
	slices.SortFunc(placed, func(a, b [3]int) int { return cmp.Compare(a[0], b[0]) })
	e.number(len(placed))
	for _, numbers := range placed {
		for _, n := range numbers {
			e.number(n)
		}
	}
}

// DecodeVariables sets addressable values to what EncodeVariables wrote.
func DecodeVariables(data []byte, types map[string]reflect.Type, variables []reflect.Value) (err error) {
	if len(variables) == 0 {
		return nil
	}
	defer recoverAs(&err, "the variables")
	// A pointer into a value may come before the value. So the first reading only learns where each span belongs.
	first := &Decoder{Data: data, Types: types}
	moved := map[unsafe.Pointer]unsafe.Pointer{} // from a variable's copy to the variable
	for _, v := range variables {
		pointer := addressable(v.Addr())
		first.whole(pointer)
		moved[pointer.UnsafePointer()] = v.Addr().UnsafePointer()
	}
	type place struct{ outer, offset int }
	inside := map[int]place{}
	for range first.number() {
		inner := first.number()
		inside[inner] = place{first.number(), first.number()}
	}
	second := &Decoder{Data: data, Types: types, homes: make([]unsafe.Pointer, len(first.seen))}
	for inner, at := range inside {
		if variable := moved[first.seen[inner].start]; variable != nil { // the outer is as large, as a struct's only field is
			moved[first.seen[at.outer].start] = variable
		}
	}
	for i := range first.seen {
		at, ok := inside[i]
		if !ok {
			at.outer = i
		}
		start := first.seen[at.outer].start
		second.homes[i] = unsafe.Add(cmp.Or(moved[start], start), at.offset)
	}
	for _, v := range variables {
		second.whole(addressable(v.Addr()))
	}
	return nil
}
