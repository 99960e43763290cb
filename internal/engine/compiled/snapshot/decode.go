package snapshot

import (
	"encoding/binary"
	"fmt"
	"io"
	"reflect"
	"unsafe"
)

// Decoder reads values from Data, in the order in which one Encoder wrote them. They share no memory with Data.
type Decoder struct {
	Data  []byte
	Types map[string]reflect.Type // those that interfaces may hold
	Bulk  io.Reader               // has what Encoder.Bulk got, if that was set

	seen    []span           // a map is a span of one map
	pending []span           // those whose content is still to come
	homes   []unsafe.Pointer // of each seen span, if they have their memory already
}

// Decode sets the addressable v to the next value.
func (d *Decoder) Decode(v reflect.Value) (err error) {
	defer recoverAs(&err, "a "+v.Type().String())
	d.whole(v)
	return nil
}

// whole sets v, and then all that it refers to.
func (d *Decoder) whole(v reflect.Value) {
	for d.value(v); len(d.pending) > 0; d.pending = d.pending[1:] {
		switch s := d.pending[0]; {
		case d.isBulk(s):
			d.fillFromBulk(s.bytes())
		case isFlat(s.elem):
			d.fill(s.bytes())
		default:
			for i := range s.count {
				d.value(s.at(i))
			}
		}
	}
}

func (d *Decoder) isBulk(s span) bool { return d.Bulk != nil && isFlat(s.elem) && s.size() >= bulkSize }

func recoverAs(err *error, what string) {
	if cause := recover(); cause != nil { // reflect and the bounds of Data do the checking
		*err = fmt.Errorf("cannot read %s: %v", what, cause)
	}
}

func (d *Decoder) value(v reflect.Value) {
	if isFlat(v.Type()) {
		d.fill(spanOfVariable(v).bytes())
		return
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(string(d.bytes()))
	case reflect.Struct:
		d.expect(v.NumField())
		for i := range v.NumField() {
			d.value(field(v, i))
		}
	case reflect.Array:
		d.elements(v)
	default:
		if tag := d.number(); tag == tagNil {
			v.SetZero()
		} else {
			v.Set(d.referent(v.Type(), tag))
		}
	}
}

// referent returns a pointer, slice or map for a variable of type t, or the value for an interface.
func (d *Decoder) referent(t reflect.Type, tag int) reflect.Value {
	switch t.Kind() {
	case reflect.Interface:
		return d.next(d.Types[string(d.bytes())])
	case reflect.Map:
		if tag != tagNew {
			return d.seen[tag-tagEarlier].at(0).Convert(t)
		}
		v := addressable(reflect.MakeMap(t))
		d.seen = append(d.seen, spanOfVariable(v))
		for range d.number() {
			v.SetMapIndex(d.next(t.Key()), d.next(t.Elem()))
		}
		return v
	}
	start, room := d.window(t.Elem(), tag)
	length, capacity := 1, 1
	if t.Kind() == reflect.Slice {
		length, capacity = d.number(), d.number()
	}
	if size := t.Elem().Size(); size > 0 && uintptr(capacity) > room/size {
		panic("its type has another layout here")
	}
	if t.Kind() == reflect.Pointer {
		return reflect.NewAt(t.Elem(), start)
	}
	return reflect.SliceAt(t.Elem(), start, capacity).Slice(0, length)
}

var nothing struct{}

// window returns where a pointer or a slice of values of type t starts, and how many bytes lie after that.
func (d *Decoder) window(t reflect.Type, tag int) (start unsafe.Pointer, room uintptr) {
	var whole span
	switch tag {
	case tagEmpty:
		return unsafe.Pointer(&nothing), 0
	case tagNew:
		whole = d.allocate(spanOf(nil, t, 0).elem)
	default:
		whole = d.seen[tag-tagEarlier]
	}
	rest := whole.bytes()[d.number():]
	return unsafe.Pointer(&rest[0]), uintptr(len(rest))
}

func (d *Decoder) allocate(elem reflect.Type) span {
	s := span{count: d.number(), elem: elem}
	if !d.isBulk(s) && s.count > len(d.Data) {
		panic("the data ends early")
	}
	if d.homes != nil {
		s.start = d.homes[len(d.seen)]
	} else {
		s.start = reflect.MakeSlice(reflect.SliceOf(elem), s.count, s.count).UnsafePointer()
	}
	d.seen, d.pending = append(d.seen, s), append(d.pending, s)
	return s
}

func (d *Decoder) fillFromBulk(memory []byte) {
	d.expect(len(memory))
	if _, err := io.ReadFull(d.Bulk, memory); err != nil {
		panic(err)
	}
}

func (d *Decoder) next(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	d.value(v)
	return v
}

func (d *Decoder) elements(v reflect.Value) {
	for i := range v.Len() {
		d.value(v.Index(i))
	}
}

func (d *Decoder) number() int {
	n, size := binary.Uvarint(d.Data)
	if size <= 0 {
		panic("the data ends early")
	}
	d.Data = d.Data[size:]
	return int(n)
}

func (d *Decoder) expect(n int) {
	if d.number() != n {
		panic("its type has another layout here")
	}
}

func (d *Decoder) take(n int) []byte {
	taken := d.Data[:n]
	d.Data = d.Data[n:]
	return taken
}

func (d *Decoder) bytes() []byte { return d.take(d.number()) }

func (d *Decoder) fill(memory []byte) {
	d.expect(len(memory))
	copy(memory, d.take(len(memory)))
}
