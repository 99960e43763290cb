package extract

import (
	"cmp"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/worker"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

var plainTypes = worker.PlainTypes()

// copyValues takes the snapshot of the variables. A value in an interface
// brings its methods, which may read more variables, so this may take some rounds.
func (e *extraction) copyValues() (failure error) {
	for count := 0; count < len(e.variables); {
		count = len(e.variables)
		e.sortVariables()
		var storage []reflect.Value
		for _, v := range e.variables {
			storage = append(storage, e.Value(v))
		}
		values, failed, err := snapshot.EncodeVariables(storage, e.dynamic)
		if e.Values = values; err != nil && failure == nil {
			failure = fmt.Errorf("reads the variable %s, which holds %w", e.nameOf(e.variables[failed].Object()), err)
		}
	}
	return failure
}

// sortVariables puts those of a package together, in an order that does not depend on where its folder is.
func (e *extraction) sortVariables() {
	first := map[*ssa.Package]int{}
	for i, v := range slices.Backward(e.variables) {
		first[v.Pkg] = i
	}
	slices.SortStableFunc(e.variables, func(a, b *ssa.Global) int { return cmp.Compare(first[a.Pkg], first[b.Pkg]) })
}

// dynamic names the type of what an interface holds.
func (e *extraction) dynamic(held reflect.Value) (string, reflect.Value, error) {
	box, boxed := machine.Unpack(held.Interface())
	if name := held.Type().String(); !boxed && plainTypes[name] == held.Type() {
		err, _ := held.Interface().(error)
		for _, v := range e.Errors[err] {
			if !e.isCopied(v.Pkg()) {
				return "", held, fmt.Errorf("%s, whose copy would be another error", e.nameOf(v))
			}
		}
		return name, held, nil
	} else if !boxed {
		return "", held, fmt.Errorf("a %s in an interface", name)
	}
	name := box.Type.Name
	declared, isOurs := strings.CutPrefix(strings.TrimPrefix(name, "*"), "main.")
	object, _ := e.Main.Code.Pkg.Scope().Lookup(declared).(*types.TypeName)
	if !isOurs || object == nil {
		return "", held, fmt.Errorf("a %s in an interface", name)
	}
	t := object.Type()
	if strings.HasPrefix(name, "*") {
		t = types.NewPointer(t)
	}
	if !e.IsCurrent(box.Type, t) {
		return "", held, fmt.Errorf("a value of another definition of %s", declared)
	}
	e.held[name] = t
	e.reachMethods(t)
	return name, reflect.ValueOf(box.Value), nil
}
