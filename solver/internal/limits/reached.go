package limits

import (
	"fmt"
	"math"
)

// Reached is the error of a proof that has met a limit. It says which, and how far the proof had come.
type Reached struct {
	Limit        error
	Upper, Lower float64
}

func (r *Reached) Unwrap() error { return r.Limit }

func (r *Reached) Error() string {
	if math.IsInf(r.Upper, 1) {
		return r.Limit.Error()
	}
	return fmt.Sprintf("%v; the best tree found costs %.15g, and none costs less than %.15g", r.Limit, r.Upper, r.Lower)
}

// AddCost is for a caller whose own trees cost so much more than those of the graph that it gave.
func (r *Reached) AddCost(fixed float64) { r.Upper, r.Lower = r.Upper+fixed, max(0, r.Lower+fixed) }
