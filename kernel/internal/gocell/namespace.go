package gocell

import (
	"go/token"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// mainPath is the path of the package that all cells are in.
const mainPath = "main"

// namespace is what the cells so far have defined.
type namespace struct {
	declarations map[string]*declaration // of constants, types, functions and methods
	variables    map[string]*variable
	values       map[string]*variable // of constants and functions, for Lookup
	broken       map[string]bool      // the declarations that no longer compile
	imports      map[string]string    // package name to path; a dot import's name is "." and its path
	folders      map[string]string    // where each import path of a module led when a cell last imported it
}

// variable is a value, with its type from the cell that defined it.
type variable struct {
	typ       types.Type
	storage   reflect.Value
	described *machine.Type
}

func (v *variable) boxed() any {
	if v.described == nil || v.storage.Kind() == reflect.Interface {
		return v.storage.Interface()
	}
	return v.described.Pack(v.storage.Interface())
}

func newNamespace() namespace {
	return namespace{map[string]*declaration{}, map[string]*variable{}, map[string]*variable{}, map[string]bool{}, map[string]string{}, map[string]string{}}
}

func (n namespace) clone() namespace {
	return namespace{maps.Clone(n.declarations), maps.Clone(n.variables), maps.Clone(n.values), maps.Clone(n.broken), maps.Clone(n.imports), maps.Clone(n.folders)}
}

func (n namespace) has(name string) bool {
	return n.declarations[name] != nil || n.variables[name] != nil
}

func (n namespace) list() []string {
	names := slices.DeleteFunc(append(sortedKeys(n.declarations), sortedKeys(n.variables)...), func(name string) bool { return strings.Contains(name, ".") })
	slices.Sort(names)
	return names
}

// undeclare removes a declaration. A type takes along the methods from its own
// parsedCell, so that one deleted from the cell is gone when the cell runs again.
func (n namespace) undeclare(name string) {
	old := n.declarations[name]
	delete(n.declarations, name)
	delete(n.values, name)
	delete(n.broken, name)
	if old != nil && old.is(token.TYPE) {
		for method, d := range n.declarations {
			if strings.HasPrefix(method, name+".") && d.file == old.file {
				n.undeclare(method)
			}
		}
	}
}

// related returns the names that have to be checked along with a cell: those
// that depend on what it changes, and all that these or the cell depend on.
func (n namespace) related(changed []string, mentioned map[string]bool) map[string]bool {
	uses, usedBy := map[string][]string{}, map[string][]string{}
	link := func(name, used string) {
		uses[name], usedBy[used] = append(uses[name], used), append(usedBy[used], name)
	}
	for name, d := range n.declarations {
		if receiver, _, isMethod := strings.Cut(name, "."); isMethod {
			link(receiver, name)
		}
		for used := range d.mentions {
			link(name, used)
		}
	}
	for name, v := range n.variables {
		for _, named := range declaredTypes(v.typ) {
			link(name, named.Obj().Name())
		}
	}
	affected := reachable(changed, usedBy)
	return reachable(slices.Concat(sortedKeys(affected), sortedKeys(mentioned)), uses)
}

func reachable(from []string, edges map[string][]string) map[string]bool {
	reached := map[string]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if !reached[queue[0]] {
			reached[queue[0]] = true
			queue = append(queue, edges[queue[0]]...)
		}
	}
	return reached
}

// bindings tracks the meaning of each name. Named functions are compiled again
// when one changes. A function literal in a variable cannot be, so it checks
// on each call that what it was compiled against still holds.
type bindings struct {
	byName   map[string]*machine.Binding
	versions map[string]int64 // by meaning
}

func newBindings() bindings { return bindings{map[string]*machine.Binding{}, map[string]int64{"": 0}} }

func (b bindings) need(name, meaning string) machine.Need {
	if b.byName[name] == nil {
		b.byName[name] = &machine.Binding{Name: name}
	}
	if _, ok := b.versions[meaning]; !ok {
		b.versions[meaning] = int64(len(b.versions))
	}
	return machine.Need{Binding: b.byName[name], Version: b.versions[meaning]}
}

func (b bindings) set(name, meaning string) {
	need := b.need(name, meaning)
	need.Binding.Version.Store(need.Version)
}
