package fst

import (
	"math"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/plane/internal/geometry"
)

// A Steiner point that joins two branches lies on an arc. Its place there is
// given by the direction of its third edge, (ahead + t·left) / √(1+t²), for a
// slope t within ±tan 30°. The length of each edge below it is then linear in t,
// and each squared distance is quadratic, once the divisor is cleared.
// So every test of a place on the arc comes down to the roots of a polynomial.

const tan30 = 0.5 / geometry.Sin60

// arc is the range of slopes that no test has ruled out.
type arc struct{ low, high float64 }

func (a *arc) empty() bool { return !(a.low <= a.high) }

// frame turns a slope into a direction.
type frame struct{ ahead, left graph.Point }

func newFrame(ahead graph.Point) frame { return frame{ahead, geometry.Left(ahead)} }

func (f frame) direction(t float64) graph.Point {
	return geometry.Scale(geometry.Add(f.ahead, geometry.Scale(f.left, t)), 1/secant(t))
}

// along returns the part of v that is along the direction.
func (f frame) along(v graph.Point) linear {
	return linear{geometry.Dot(v, f.ahead), geometry.Dot(v, f.left)}
}

func secant(t float64) float64 { return math.Sqrt(1 + float64(t*t)) }

// linear is the length (l[0] + l[1]·t) / √(1+t²).
type linear [2]float64

func (l linear) at(t float64) float64 { return (l[0] + float64(l[1]*t)) / secant(t) }

func (l linear) minus(m linear) linear { return linear{l[0] - m[0], l[1] - m[1]} }

func (l linear) times(m linear) quadratic {
	return quadratic{float64(l[0] * m[0]), float64(l[0]*m[1]) + float64(l[1]*m[0]), float64(l[1] * m[1])}
}

// quadratic is the area (q[0] + q[1]·t + q[2]·t²) / (1+t²).
type quadratic [3]float64

func constant(area float64) quadratic { return quadratic{area, 0, area} }

func (q quadratic) plus(area float64) quadratic { return quadratic{q[0] + area, q[1], q[2] + area} }

func (q quadratic) minus(r quadratic) quadratic {
	return quadratic{q[0] - r[0], q[1] - r[1], q[2] - r[2]}
}

func (q quadratic) negative(t float64) bool { return q[0]+float64(t*(q[1]+float64(t*q[2]))) < 0 }

// nextRoot returns the first root of q beyond t, going up if way is 1 and down
// if it is -1. It is infinite if there is none.
func (q quadratic) nextRoot(t, way float64) float64 {
	next := math.Inf(1)
	if discriminant := float64(q[1]*q[1]) - float64(4*q[0]*q[2]); discriminant >= 0 {
		half := -(q[1] + math.Copysign(math.Sqrt(discriminant), q[1])) / 2
		for _, root := range [2]float64{half / q[2], q[0] / half} {
			// Rounding may put a root at t just behind it.
			if way*(root-t) > -slack && way*root < next {
				next = way * root
			}
		}
	}
	return way * max(next, way*t)
}

// require narrows the arc to where l is not negative.
func (a *arc) require(l linear) {
	switch {
	case l[1] > 0:
		a.low = max(a.low, -l[0]/l[1]-slack)
	case l[1] < 0:
		a.high = min(a.high, -l[0]/l[1]+slack)
	case l[0] < 0:
		a.low = math.Inf(1)
	}
}

// forbid moves each end of the arc inwards for as long as both q and r are negative there.
func (a *arc) forbid(q, r quadratic) {
	if q.negative(a.low) && r.negative(a.low) {
		a.low = min(q.nextRoot(a.low, 1), r.nextRoot(a.low, 1))
	}
	if !a.empty() && q.negative(a.high) && r.negative(a.high) {
		a.high = max(q.nextRoot(a.high, -1), r.nextRoot(a.high, -1))
	}
}

// cap moves the ends of the arc inwards until the length is within the limit there.
// margin is the area that covers rounding, which errs by a share of the whole branch however short the limit is.
func (a *arc) cap(length linear, limit, margin float64) {
	over := constant(float64(limit*limit) + margin).minus(length.times(length))
	a.forbid(over, over)
}
