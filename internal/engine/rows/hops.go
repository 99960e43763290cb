package rows

import (
	"math"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

var hopLimit = Parameter{
	Column: Column{Name: "hops", Level: OfInstance, Saved: true, Number: func(row *Row) float64 {
		if row.Instance.Hops == 0 {
			return math.NaN()
		}
		return float64(row.Instance.Hops)
	}},
	Rule: problem.Hop,
	Of:   problem.Hops,
	Set:  func(in *Instance, hops int) { in.Hops = hops },
}
