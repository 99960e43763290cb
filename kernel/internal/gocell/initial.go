package gocell

import (
	"crypto/sha256"
	"go/types"
	"reflect"
	"strings"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/snapshot"
)

// A compiled stage starts the packages that it does not copy afresh. That gives the notebook's
// results only if no cell has changed their variables, and none of its own variables shares their errors.

// rememberStart returns what notes the values of the packages' variables, once all of them have started.
func (in *Interpreter) rememberStart(packages []*sourcePackage) func() {
	variables := map[*ssa.Global]reflect.Value{}
	for _, s := range packages {
		for name, member := range s.code.Members {
			if v, ok := member.(*ssa.Global); ok && v.Object() != nil && s.goVersion != "" && !isScratch(v.Object().Type()) {
				variables[v] = in.lowerer.Variable(s.dir, name, v.Object().Type())
			}
		}
	}
	return func() {
		in.mu.Lock()
		defer in.mu.Unlock()
		for v, storage := range variables {
			in.packages.started[v] = fingerprint(storage)
		}
	}
}

// isScratch recognises locks and pools, which change without changing a result.
func isScratch(t types.Type) bool {
	name := types.TypeString(t, nil)
	return strings.Contains(name, "sync.Pool") || strings.HasSuffix(name, "Mutex")
}

func fingerprint(storage reflect.Value) [sha256.Size]byte {
	data, _, err := snapshot.EncodeVariables([]reflect.Value{storage}, nil)
	if err != nil { // as of a function: at least an assignment shows
		data = unsafe.Slice((*byte)(storage.Addr().UnsafePointer()), storage.Type().Size())
	}
	return sha256.Sum256(data)
}

// hasChanged reports whether a variable of an imported package has another value than it started with.
func (in *Interpreter) hasChanged(v *ssa.Global) bool {
	started, known := in.packages.started[v]
	return known && started != fingerprint(in.lowerer.Variable(v.Pkg.Pkg.Path(), v.Name(), v.Object().Type()))
}

// errorVariables returns the variables of the imported packages that hold an error, such as io.EOF, by that error.
func (in *Interpreter) errorVariables() map[error][]*types.Var {
	found := map[error][]*types.Var{}
	for _, path := range sortedKeys(in.packages.loaded) {
		scope := in.packages.loaded[path].Scope()
		for _, name := range scope.Names() {
			v, ok := scope.Lookup(name).(*types.Var)
			if !ok || v.Type().String() != "error" {
				continue
			}
			storage, isBuiltIn := in.packages.compiled.Value(v)
			if !isBuiltIn {
				storage = in.lowerer.Variable(path, name, v.Type())
			}
			if err, ok := storage.Interface().(error); ok && storage.Comparable() {
				found[err] = append(found[err], v)
			}
		}
	}
	return found
}
