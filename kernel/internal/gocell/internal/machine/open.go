package machine

import (
	"cmp"
	"reflect"
	"unsafe"
)

// UnboxAll is Unbox for code that only reads, and looks into interfaces too: it unboxes what those of type any hold.
// It changes copies of the parts that lead to them. A part with methods stays as it is, since they have to get the original.
func UnboxAll(value any, methods ...string) (any, error) {
	o := &opener{methods: methods, copies: map[reference]reflect.Value{}}
	o.open(reflect.ValueOf(&value).Elem())
	return value, o.err
}

type opener struct {
	methods []string
	copies  map[reference]reflect.Value // not valid for one that stays as it is, or is still being copied
	err     error
}

// reference identifies a pointer, a slice or a map.
type reference struct {
	typ     reflect.Type
	address unsafe.Pointer
	length  int
}

// open unboxes what lies under a variable, and reports whether there was any. It writes to no other memory that existed.
func (o *opener) open(v reflect.Value) (changed bool) {
	t := v.Type()
	if !leadsToInterface(t) || t.NumMethod() > 0 || reflect.PointerTo(t).NumMethod() > 0 || v.IsZero() {
		return false
	}
	switch t.Kind() {
	case reflect.Interface:
		value, err := Unbox(v.Interface(), o.methods...)
		if o.err = cmp.Or(o.err, err); err != nil {
			return false
		}
		held := variableWith(reflect.ValueOf(value))
		changed = o.open(held) || held.Type() != v.Elem().Type()
		v.Set(held)
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() || field.Anonymous {
				changed = o.open(reflect.NewAt(field.Type, value.Addr().UnsafePointer()).Elem()) || changed
			}
		}
	case reflect.Array:
		changed = o.openElements(v)
	default:
		key := reference{typ: t, address: v.UnsafePointer()}
		if t.Kind() == reflect.Slice {
			key.length = v.Len()
		}
		if _, seen := o.copies[key]; !seen {
			o.copies[key] = reflect.Value{}
			if opened, changed := o.openCopy(v); changed {
				o.copies[key] = opened
			}
		}
		if changed = o.copies[key].IsValid(); changed {
			v.Set(o.copies[key])
		}
	}
	return changed
}

// openCopy opens a copy of what a pointer, a slice or a map refers to.
func (o *opener) openCopy(v reflect.Value) (opened reflect.Value, changed bool) {
	switch v.Kind() {
	case reflect.Pointer:
		target := variableWith(v.Elem())
		return target.Addr(), o.open(target)
	case reflect.Slice:
		opened = reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v)
		return opened, o.openElements(opened)
	}
	opened = reflect.MakeMap(v.Type())
	for key, value := range v.Seq2() {
		key, value = variableWith(key), variableWith(value)
		inKey, inValue := o.open(key), o.open(value)
		changed = changed || inKey || inValue
		opened.SetMapIndex(key, value)
	}
	return opened, changed
}

func (o *opener) openElements(v reflect.Value) (changed bool) {
	for i := range v.Len() {
		changed = o.open(v.Index(i)) || changed
	}
	return changed
}

func variableWith(value reflect.Value) reflect.Value {
	v := reflect.New(value.Type()).Elem()
	v.Set(value)
	return v
}
