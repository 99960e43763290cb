package rows

import "github.com/steinerbook/steinerbook/internal/engine/problem"

// Parameter is a rule's own column of whole numbers, which tells instances of one name and problem apart.
// Results have it if one of their instances has a value.
type Parameter struct {
	Column
	Rule problem.Kind
	Of   func(problem.Problem) int
	// Set gives an instance its value, where 0 is none.
	Set func(in *Instance, value int)
}

// Parameters are those of all rules.
var Parameters = []Parameter{hopLimit}

// Pose records an instance's problem, with its parameters.
func Pose(in *Instance, p problem.Problem) {
	in.Problem = p.Kind().UnlessPlain()
	for _, parameter := range Parameters {
		parameter.Set(in, parameter.Of(p))
	}
}
