package lower

import (
	"database/sql"
	"database/sql/driver"
	"encoding"
	"fmt"
	"go/types"
	"log/slog"
	"reflect"
	"strings"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// compiledFunction returns a function of the library as a value of type t.
func (l *Lowerer) compiledFunction(fn *types.Func, compiled reflect.Value, t reflect.Type) reflect.Value {
	unseen, inspects := reflects(fn)
	if compiled.Type() == t && !inspects {
		return compiled
	}
	name := fn.Pkg().Name() + "." + fn.Name()
	open := machine.Unbox // which is enough for JSON, since a box inside a value writes itself
	if path := fn.Pkg().Path(); strings.HasSuffix(path, "/template") || path == "encoding/xml" && !decodes(fn) {
		open = machine.UnboxAll
	}
	unbox := func(value any) any {
		if fn.Pkg().Path() == "log/slog" {
			return loggable(value)
		}
		if box, ok := machine.Unpack(value); ok && fn.Pkg().Path() == "database/sql" {
			for _, iface := range []reflect.Type{reflect.TypeFor[sql.Scanner](), reflect.TypeFor[driver.Valuer]()} {
				if box.Type.Has(iface.Method(0).Name) && (fn.Name() == "Scan") == (iface.Name() == "Scanner") {
					return machine.Holder(iface)(value).Interface()
				}
			}
		}
		value, err := open(value, unseen...)
		if err != nil {
			panic(fmt.Errorf("%s: %w", name, err))
		}
		return value
	}
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		passed := make([]reflect.Value, len(args))
		for i, arg := range args {
			switch value := arg.Interface(); {
			case inspects && arg.Type() == anyType && value != nil:
				arg = reflect.ValueOf(unbox(value))
				if decodes(fn) && fn.Pkg().Path() != "encoding/gob" {
					rebox, err := machine.UnboxTargets(arg.Interface(), unseen...)
					defer rebox()
					if err != nil {
						panic(fmt.Errorf("%s: %w", name, err))
					}
				}
			case inspects && arg.Type() == reflect.TypeFor[[]any]():
				var list []any
				for _, element := range value.([]any) {
					list = append(list, unbox(element))
				}
				arg = reflect.ValueOf(list)
			case arg.Kind() == reflect.Interface: // an unnamed interface is any here
				arg = machine.Holder(compiled.Type().In(i))(value)
			}
			passed[i] = arg
		}
		return machine.Apply(compiled, passed)
	})
}

// loggable gives a value the one method that package slog would look for. Without one, a box prints itself.
func loggable(value any) any {
	err, isError := value.(error)
	switch box, boxed := machine.Unpack(value); {
	case !boxed:
	case box.Type.Has("LogValue"):
		return machine.Holder(reflect.TypeFor[slog.LogValuer]())(value).Interface()
	case box.Type.Has("MarshalText") && !box.Type.Has("MarshalJSON"):
		return machine.Holder(reflect.TypeFor[encoding.TextMarshaler]())(value).Interface()
	case isError && !box.Type.Has("MarshalJSON"):
		return fmt.Errorf("%w", err) // hides the box's own MarshalJSON
	}
	return value
}

// The methods that each encoder and decoder looks for, sorted.
var (
	encodings = map[string][]string{
		"encoding/json": machine.JSONEncoding,
		"encoding/xml":  machine.XMLEncoding,
		"encoding/gob":  {"GobEncode", "MarshalBinary"},
	}
	decodings = map[string][]string{
		"encoding/json": {"UnmarshalJSON", "UnmarshalText"},
		"encoding/xml":  {"UnmarshalText", "UnmarshalXML", "UnmarshalXMLAttr"},
		"encoding/gob":  {"GobDecode", "UnmarshalBinary"},
	}
)

func decodes(fn *types.Func) bool {
	return strings.HasPrefix(fn.Name(), "Decode") || strings.HasPrefix(fn.Name(), "Unmarshal")
}

// reflects reports whether a function looks into its arguments of type any,
// rather than keep or print them, and which of their methods it would look for.
func reflects(fn *types.Func) (methods []string, ok bool) {
	takesAny := false
	for param := range fn.Signature().Params().Variables() {
		t := param.Type()
		if slice, ok := t.(*types.Slice); ok {
			t = slice.Elem()
		}
		takesAny = takesAny || types.Identical(t, types.Universe.Lookup("any").Type())
	}
	switch path, name := fn.Pkg().Path(), fn.Name(); {
	case !takesAny:
	case path == "sort", path == "log/slog", path == "runtime", path == "testing/quick", path == "reflect" && name != "DeepEqual":
		return nil, true
	case path == "fmt" && strings.Contains(strings.ToLower(name), "scan"):
		return []string{"Scan"}, true
	case path == "database/sql", path == library.Primitives && (name == "Scan" || name == "DriverValue"):
		return []string{"Scan", "Value"}, true
	case strings.HasSuffix(path, "/template"):
		return []string{"Error", "Format", "IsZero", "MarshalJSON", "MarshalText", "String"}, true // package html/template writes JSON in scripts
	case strings.HasPrefix(path, "encoding/") && decodes(fn):
		return decodings[path], true
	case strings.HasPrefix(path, "encoding/"):
		return encodings[path], true
	}
	return nil, false
}
