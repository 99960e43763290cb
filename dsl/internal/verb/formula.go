package verb

import (
	"maps"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/formula"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
	"github.com/steinerbook/steinerbook/stdlib/results"
)

// Formula is the value of a Formula or Condition parameter.
type Formula struct {
	*formula.Formula
	// Constants has the text of each value that the formula names, such as those of let.
	Constants map[string]string
}

// Describe implements value.Value.
func (Formula) Describe() string { return "a formula" }

// Is implements signature.Typed.
func (Formula) Is(t signature.Type) bool { return t == signature.Formula || t == signature.Condition }

// YieldsToLet reports whether name is the built-in column method or score, which a value of that name hides:
// programs had such values before there were the columns. r may be nil.
func YieldsToLet(name string, r *results.Results) bool {
	if name == rows.Score && r != nil {
		c, err := r.Column(name)
		return err != nil || c.Yields
	}
	return name == rows.Score || name == "method" && (r == nil || !slices.Contains(r.Columns(), "method_label"))
}

// over returns the formula's text for r. A column wins over a value of its name,
// and those of a file are known only now.
func (f Formula) over(r *results.Results) string {
	constants := maps.Clone(f.Constants)
	for _, name := range r.Columns() {
		if !YieldsToLet(name, r) {
			delete(constants, name)
		}
	}
	return f.With(constants)
}
