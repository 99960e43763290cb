package gocell

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// draftFile is the file name of a cell that is still being typed.
const draftFile = cellPrefix + "draft>"

func isWordPart(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func wordAround(source string, cursor int) (start, end int) {
	return len(strings.TrimRightFunc(source[:cursor], isWordPart)), len(source) - len(strings.TrimLeftFunc(source[cursor:], isWordPart))
}

// draft is a checked cell with the name at the cursor.
type draft struct {
	*unit
	*checked
	name     *ast.Ident
	selector *ast.SelectorExpr // if the name follows a dot
}

var selectorChain = regexp.MustCompile(`[\pL\d_.]*$`)

// draftAt checks a cell that may be unfinished, for the name at source[start:end].
// It returns nil if there is no name there, as in a string or a comment.
func (in *Interpreter) draftAt(source string, start, end int) *draft {
	head := scan(source[:end])
	if !slices.ContainsFunc(head.lexemes, func(l lexeme) bool { return l.offset == start && l.Token == token.IDENT }) {
		return nil
	}
	var closing string
	for _, bracket := range slices.Backward(head.open) {
		closing += closers[bracket.Token].String()
	}
	inner, outer, _ := strings.Cut(closing, "}")
	chain := selectorChain.FindString(source[:start])
	alone := strings.Repeat("\n", strings.Count(source[:start], "\n")) + strings.Repeat(" ", start-len(chain)-strings.LastIndexByte(source[:start], '\n')-1) + chain + source[start:end]
	for _, text := range []string{source, source[:end] + closing, source[:end] + inner + " {}" + closing[len(inner):], source[:end] + inner + ":}" + outer, alone} {
		c, err := parseCell(in.files, draftFile, text)
		if err != nil {
			continue
		}
		u, err := in.newUnit(c)
		if err != nil {
			c.imports = nil
			u, _ = in.newUnit(c) // only an import can fail
		}
		in.sources[draftFile] = text
		d := &draft{unit: u, checked: u.check(true)}
		d.find(1+strings.Count(source[:start], "\n"), start-strings.LastIndexByte(source[:start], '\n'))
		return d
	}
	return nil
}

func (d *draft) find(line, column int) {
	for _, file := range d.files {
		for node := range ast.Preorder(file) {
			selector, isSelector := node.(*ast.SelectorExpr)
			if isSelector {
				node = selector.Sel
			}
			name, ok := node.(*ast.Ident)
			if at := d.unit.files.Position(node.Pos()); ok && at.Filename == draftFile && at.Line == line && at.Column == column {
				d.name, d.selector = name, selector
				return
			}
		}
	}
}
