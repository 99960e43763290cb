package machine

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/newtype"
)

// The methods that packages json and xml look for when they write a value.
var (
	JSONEncoding = []string{"IsZero", "MarshalJSON", "MarshalText"}
	XMLEncoding  = []string{"MarshalText", "MarshalXML", "MarshalXMLAttr"}
)

// MarshalJSON serves boxes inside other values, such as a map[string]any.
func (b Box) MarshalJSON() ([]byte, error) {
	value, err := Unbox(b, JSONEncoding...)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // the caller does, if it is to
	err = encoder.Encode(value)
	return text.Bytes(), err
}

// MarshalXML does the same for package xml, which would otherwise follow the box's Type without end.
func (b Box) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	value, err := Unbox(b, XMLEncoding...)
	if err != nil {
		return err
	}
	// An element is named by its XMLName, or else by the field that it is in, or else by its type.
	inNoField := slices.Contains([]string{reflect.TypeOf(b).Name(), reflect.TypeFor[errorBox]().Name()}, start.Name.Local)
	if v := reflect.Indirect(reflect.ValueOf(value)); inNoField || !b.Type.Has("MarshalXML") && v.Kind() == reflect.Struct && v.FieldByName("XMLName").IsValid() {
		return e.Encode(value)
	}
	return e.EncodeElement(value, start)
}

// Unbox takes a value out of its box, as its mirror, for compiled code that inspects it by reflection.
// The mirror's parts have those of the methods, which are sorted, that their types have. It fails if one cannot.
func Unbox(value any, methods ...string) (any, error) {
	box, ok := Unpack(value)
	if !ok {
		return value, nil
	}
	seen, hooked, key := map[*Type]bool{nil: true}, map[*Type][]newtype.Method{}, ""
	for parts := []*Type{box.Type}; len(parts) > 0 && methods != nil; parts = parts[1:] {
		t := parts[0]
		if seen[t] {
			continue
		}
		seen[t] = true
		for _, name := range methods {
			if t.Reflect.Kind() != reflect.Interface && t.isSought(name) {
				method, err := t.hookFor(name)
				if err != nil {
					return nil, fmt.Errorf("compiled code cannot find the method %s of %s, a type from a cell: %w", name, t.Name, err)
				}
				hooked[t], key = append(hooked[t], method), fmt.Sprint(key, len(seen), " ", name)
			}
		}
		parts = append(parts, t.Key, t.Elem, t.Pointer)
		for _, field := range t.Fields {
			if field.Exported || field.Embedded {
				parts = append(parts, field.Type)
			}
		}
	}
	if key == "" {
		return box.mirrored().Interface(), nil
	}
	// Encoders remember which methods a type has, so a cell that adds one needs new mirrors.
	mirror, ok := box.Type.hooked.Load(key)
	if !ok {
		mirroring.Lock()
		mirror, _ = box.Type.hooked.LoadOrStore(key, mirrors{map[*Type]*reflect.Type{}, hooked}.of(box.Type, nil))
		mirroring.Unlock()
	}
	return newtype.Cast(reflect.ValueOf(box.Value), mirror.(reflect.Type)).Interface(), nil
}

// UnboxTargets unboxes the pointers in the interfaces under target, since a decoder fills what those point to, where
// it would replace a box. The function that it returns puts them back.
func UnboxTargets(target any, methods ...string) (rebox func(), err error) {
	var opened []reflect.Value
	seen := map[any]bool{}
	var visit func(v reflect.Value)
	visit = func(v reflect.Value) {
		switch kind := v.Kind(); {
		case !v.IsValid() || !leadsToInterface(v.Type()):
		case kind == reflect.Interface && v.CanSet() && v.NumMethod() == 0:
			if box, ok := Unpack(v.Interface()); ok && box.Type.Reflect.Kind() == reflect.Pointer && err == nil {
				var pointer any
				if pointer, err = Unbox(box, methods...); err == nil {
					v.Set(reflect.ValueOf(pointer))
					opened = append(opened, v)
				}
			}
			visit(v.Elem())
		case kind == reflect.Pointer && v.CanInterface() && !seen[v.Interface()]:
			seen[v.Interface()] = true
			visit(v.Elem())
		case kind == reflect.Struct:
			for field, value := range v.Fields() {
				if field.IsExported() || field.Anonymous {
					visit(value)
				}
			}
		case kind == reflect.Array, kind == reflect.Slice && v.Len() > 0 && !seen[[2]any{v.UnsafePointer(), v.Len()}]:
			if kind == reflect.Slice {
				seen[[2]any{v.UnsafePointer(), v.Len()}] = true
			}
			for i := range v.Len() {
				visit(v.Index(i))
			}
		}
	}
	visit(reflect.ValueOf(target))
	return func() {
		for _, v := range opened {
			if !v.IsNil() {
				v.Set(reflect.ValueOf(Rebox(v.Interface())))
			}
		}
	}, err
}

var leadToInterface sync.Map // reflect.Type to bool

// leadsToInterface saves looking through all that most targets point to.
func leadsToInterface(t reflect.Type) bool {
	if known, ok := leadToInterface.Load(t); ok {
		return known.(bool)
	}
	reached := []reflect.Type{t}
	add := func(part reflect.Type) {
		if !slices.Contains(reached, part) {
			reached = append(reached, part)
		}
	}
	for i := 0; i < len(reached); i++ {
		switch part := reached[i]; part.Kind() {
		case reflect.Pointer, reflect.Slice, reflect.Array:
			add(part.Elem())
		case reflect.Map:
			add(part.Key())
			add(part.Elem())
		case reflect.Struct:
			for field := range part.Fields() {
				add(field.Type)
			}
		}
	}
	leads := slices.ContainsFunc(reached, func(part reflect.Type) bool { return part.Kind() == reflect.Interface })
	leadToInterface.Store(t, leads)
	return leads
}
