// Package limits holds the searches, bounds and proofs of every problem to the same limits and checks.
package limits

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/steinerbook/steinerbook/solver/rounding"
)

// The limits that apply where Proof has a zero.
const (
	DefaultTime   = time.Minute
	DefaultMemory = 2 << 30
)

// ErrLimit is exact.ErrLimit.
var ErrLimit = errors.New("no tree was proven optimal")

// Proof converts to and from exact.Limits.
type Proof struct {
	Time    time.Duration
	Memory  int64
	Workers int
}

// Within calls solve with the defaults filled in, and with a context that ends
// at the time limit. A failure after that time is reported as the limit's.
func Within[T any](ctx context.Context, limits Proof, solve func(context.Context, Proof) (T, error)) (none T, err error) {
	if limits.Time < 0 || limits.Memory < 0 {
		return none, fmt.Errorf("limits must not be negative: got %v and %d bytes", limits.Time, limits.Memory)
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	limits = Proof{cmp.Or(limits.Time, DefaultTime), cmp.Or(limits.Memory, DefaultMemory), cmp.Or(max(0, limits.Workers), runtime.GOMAXPROCS(0))}
	timed, cancel := context.WithTimeout(ctx, limits.Time)
	defer cancel()
	solution, err := Promptly(timed, func() (T, error) { return solve(timed, limits) })
	switch {
	case err == nil:
		return solution, nil
	case ctx.Err() != nil:
		return none, ctx.Err()
	case timed.Err() != nil:
		late := fmt.Errorf("%w within the time limit of %v", ErrLimit, limits.Time)
		if reached, ok := errors.AsType[*Reached](err); ok {
			return none, &Reached{late, reached.Upper, reached.Lower}
		}
		return none, late
	}
	return none, err
}

// lateness is how long Promptly waits for work whose context has ended.
const lateness = 150 * time.Millisecond

// Promptly returns the result of some work, or ctx's error soon after ctx ends. Work that is then in a
// long step, such as copying a huge graph, is left to end on its own, so it must touch nothing of the caller's.
func Promptly[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	var result T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer Recover(&err)
		result, err = work()
	}()
	late, cancel := after(ctx, lateness)
	defer cancel()
	select {
	case <-done:
		return result, err
	case <-late.Done():
		return none, ctx.Err()
	}
}

// Lingering returns the context for a first tree among so many edges or points. However soon ctx ends, it lasts
// 0.4 s for each million of them, and a quarter of a second at least, so that an early end seldom costs the user a fair tree.
func Lingering(ctx context.Context, size int) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	timer := time.AfterFunc(max(400*time.Nanosecond*time.Duration(size), time.Second/4), func() {
		stop := context.AfterFunc(ctx, cancel)
		context.AfterFunc(late, func() { stop() })
	})
	return late, func() { timer.Stop(); cancel() }
}

// after returns a context that ends so long after ctx does.
func after(ctx context.Context, delay time.Duration) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(delay, cancel) })
	return late, func() { stop(); cancel() }
}

// Recover turns a panic into an error, if it is deferred. The solver panics where one of its own checks fails.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error in the solver: %v", cause)
	}
}

// Bound returns a lower bound, held to the cost of a known tree. It panics if the two contradict each other.
func Bound(lower, cost float64) float64 {
	if cost < lower*(1-rounding.Tolerance) {
		panic(fmt.Errorf("the lower bound %v is above the cost %v of a tree", lower, cost))
	}
	return min(lower, cost)
}
