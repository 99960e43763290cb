package extract

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// reach adds a function that is used at pos, and all that it uses.
func (e *extraction) reach(fn *ssa.Function, pos token.Pos) {
	if fn == nil || e.reached[fn] {
		return
	}
	e.reached[fn] = true
	if fn.Blocks == nil {
		if object := fn.Object(); object != nil && object.Pkg() != nil { // or it starts a built-in package
			e.useCompiled(object, pos)
		}
		return
	}
	e.functions = append(e.functions, fn)
	for instruction := range instructions(fn) {
		e.note(instruction)
		call, _ := instruction.(ssa.CallInstruction)
		for _, operand := range instruction.Operands(nil) {
			switch used := (*operand).(type) {
			case *ssa.Function:
				if call == nil || operand != &call.Common().Value {
					e.reachAsValue(used, instruction.Pos())
				}
				e.reach(used, instruction.Pos())
			case *ssa.Global:
				e.useVariable(used, instruction.Pos())
				if fn.Name() != "init" && !strings.HasPrefix(fn.Name(), "init#") {
					e.checkUnchanged(used)
				}
			case *ssa.Builtin:
				e.Repeatable = e.Repeatable && !strings.HasPrefix(used.Name(), "print")
			}
		}
	}
}

func (e *extraction) reachAsValue(fn *ssa.Function, pos token.Pos) {
	if fn != nil && !slices.Contains(e.asValues, fn) {
		e.asValues = append(e.asValues, fn)
		e.reach(fn, pos)
	}
}

func instructions(fn *ssa.Function) func(yield func(ssa.Instruction) bool) {
	return func(yield func(ssa.Instruction) bool) {
		for _, block := range fn.Blocks {
			for _, instruction := range block.Instrs {
				if !yield(instruction) {
					return
				}
			}
		}
	}
}

// note records what an instruction does besides using its operands.
func (e *extraction) note(instruction ssa.Instruction) {
	switch instruction := instruction.(type) {
	case *ssa.MakeInterface:
		e.reachMethods(instruction.X.Type())
	case *ssa.Go, *ssa.Select:
		e.Repeatable = false
	case *ssa.Range:
		if _, isMap := instruction.X.Type().Underlying().(*types.Map); isMap {
			e.Repeatable = false
		}
	case *ssa.FieldAddr:
		if strings.HasPrefix(instruction.X.Type().String(), "*"+ourModule) && fieldOf(instruction).Type().String() == "time.Duration" {
			e.outside("the clock", "a time limit", instruction.Pos())
		}
	}
}

func fieldOf(address *ssa.FieldAddr) *types.Var {
	return address.X.Type().Underlying().(*types.Pointer).Elem().Underlying().(*types.Struct).Field(address.Field).Origin()
}

// reachMethods adds the methods that can be called on a value in an interface, or on its parts, as fmt does.
func (e *extraction) reachMethods(t types.Type) {
	named, isNamed := types.Unalias(t).(*types.Named)
	if isNamed && (named.Obj().Pkg() == nil || named.Obj().Pkg() != e.Main.Code.Pkg && e.Imported(named.Obj().Pkg().Path()) == nil) {
		return // its methods are compiled
	}
	if types.IsInterface(t) || e.converted.At(t) != nil {
		return
	}
	e.converted.Set(t, true)
	if _, isStruct := t.Underlying().(*types.Struct); isNamed || isStruct {
		for _, receiver := range []types.Type{t, types.NewPointer(t)} {
			for method := range e.program.MethodSets.MethodSet(receiver).Methods() {
				e.reachAsValue(e.program.MethodValue(method), token.NoPos)
			}
		}
	}
	for _, part := range parts(t) {
		e.reachMethods(part)
	}
}

// parts returns the types of the values that one of type t holds or refers to.
func parts(t types.Type) (list []types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		for field := range t.Fields() {
			list = append(list, field.Type())
		}
	}
	return list
}

func (e *extraction) useVariable(v *ssa.Global, pos token.Pos) {
	pkg := v.Pkg.Pkg
	switch {
	case v.Object() == nil: // the guard of a package's init
	case pkg == e.Main.Code.Pkg && e.Builtin(v.Name()):
		if v.Name() != "Context" {
			e.live("calls %s%s", v.Name(), e.line(pos))
			e.Unknown = e.Unknown || v.Name() == "Pipe"
		}
	case e.isCopied(pkg):
		if !slices.Contains(e.variables, v) {
			e.variables = append(e.variables, v)
		}
	case e.Imported(pkg.Path()) != nil: // a module's variables are its own affair, but they may carry anything
		e.Repeatable, e.ModuleState = false, true
		if start := v.Pkg.Func("init"); start.Blocks != nil {
			e.reach(start, pos)
		} else {
			e.useCompiled(v.Object(), pos)
		}
	default:
		e.useCompiled(v.Object(), pos)
	}
}

// checkUnchanged keeps the function in the notebook if a compiled one would not see what cells did to a variable.
func (e *extraction) checkUnchanged(v *ssa.Global) {
	if !e.checked[v] && !e.isCopied(v.Pkg.Pkg) && e.Changed(v) {
		e.live("reads the variable %s, which has changed since it was imported", e.nameOf(v.Object()))
	}
	e.checked[v] = true
}
