package gocell

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
)

var importSoFar = regexp.MustCompile(`\bimport\s*(?:\([^)]*?)?(?:[\pL\d_.]+\s+)?"([^"\s]*)$`)

// Complete returns the names that can replace source[start:end], which ends at the cursor. Offsets are in bytes.
func (in *Interpreter) Complete(source string, cursor int) (matches []string, start, end int) {
	in.mu.Lock()
	defer in.mu.Unlock()
	cursor = min(max(cursor, 0), len(source))
	start, wordEnd := wordAround(source, cursor)
	var candidates []string
	if match := importSoFar.FindStringSubmatch(source[:cursor]); match != nil && strings.Count(match[0], `"`)%2 == 1 {
		start, candidates = cursor-len(match[1]), library.Paths()
	} else {
		const placeholder = "nameAtTheCursor"
		candidates = in.draftAt(source[:start]+placeholder+source[wordEnd:], start, start+len(placeholder)).candidates()
	}
	for _, candidate := range candidates {
		if strings.HasPrefix(candidate, source[start:cursor]) {
			matches = append(matches, candidate)
		}
	}
	slices.Sort(matches)
	return slices.Compact(matches), start, cursor
}

func (d *draft) candidates() (names []string) {
	switch {
	case d == nil || d.name == nil:
		return nil
	case d.selector == nil:
		for keyword := token.BREAK; keyword <= token.VAR; keyword++ {
			names = append(names, keyword.String())
		}
		return slices.Concat(names, d.visible(d.checked, d.name.Pos()), sortedKeys(implicit()), d.literalFields())
	}
	qualifier, _ := d.selector.X.(*ast.Ident)
	if pkg, ok := d.info.Uses[qualifier].(*types.PkgName); ok {
		return slices.DeleteFunc(pkg.Imported().Scope().Names(), func(name string) bool { return !token.IsExported(name) })
	}
	return members(d.info.TypeOf(d.selector.X))
}

// literalFields returns the fields of the struct in whose literal the name stands.
func (d *draft) literalFields() (names []string) {
	for expression, value := range d.info.Types {
		literal, ok := expression.(*ast.CompositeLit)
		if structure, isStruct := value.Type.Underlying().(*types.Struct); ok && isStruct && literal.Lbrace < d.name.Pos() && d.name.Pos() < literal.Rbrace {
			for field := range structure.Fields() {
				if isAccessible(field) {
					names = append(names, field.Name())
				}
			}
		}
	}
	return names
}

// visible returns the names that mean something at pos, the nearest first.
func (u *unit) visible(c *checked, pos token.Pos) (names []string) {
	for node, scope := range c.info.Scopes {
		for _, name := range scope.Names() {
			declared := scope.Lookup(name).Pos()
			if encloses := scope.Contains(pos) || node == c.function.Type; encloses && declared < pos && declared.IsValid() && u.files.File(declared) == u.files.File(pos) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	imports := slices.DeleteFunc(sortedKeys(u.names.imports), func(name string) bool { return strings.HasPrefix(name, ".") })
	names = slices.Concat(names, u.names.list(), imports, sortedKeys(u.builtins), types.Universe.Names())
	return slices.DeleteFunc(names, func(name string) bool { return strings.Contains(name, "·") })
}

// members returns the fields and methods that can follow a value of type t and a dot.
func members(t types.Type) (names []string) {
	if t == nil {
		return nil
	}
	for _, selection := range typeutil.IntuitiveMethodSet(t, nil) {
		if isAccessible(selection.Obj()) {
			names = append(names, selection.Obj().Name())
		}
	}
	seen := map[types.Type]bool{}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		holder := queue[0].Underlying()
		if pointer, ok := holder.(*types.Pointer); ok {
			holder = pointer.Elem().Underlying()
		}
		if structure, ok := holder.(*types.Struct); ok && !seen[holder] {
			seen[holder] = true
			for field := range structure.Fields() {
				if isAccessible(field) {
					names = append(names, field.Name())
				}
				if field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	return names
}

func isAccessible(member types.Object) bool {
	return member.Exported() || member.Pkg() != nil && member.Pkg().Path() == mainPath
}
