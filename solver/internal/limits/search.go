package limits

import (
	"context"
	"errors"
	"time"
)

// Search converts to and from search.Options.
type Search struct {
	Time       time.Duration
	Iterations int
	Seed       uint64
	Workers    int
}

// StopTimeout is how long a search waits for its workers to stop, and so how early it tells them to.
const StopTimeout = 10 * time.Millisecond

// Start returns the context of a search that starts now, or an error if a limit is negative.
func (s Search) Start(ctx context.Context) (context.Context, context.CancelFunc, error) {
	if s.Time < 0 || s.Iterations < 0 || s.Workers < 0 {
		return nil, nil, errors.New("the time, iterations and workers of a search must not be negative")
	}
	ctx, stop := Timed(ctx, s.Time-min(s.Time/100, StopTimeout))
	return ctx, stop, nil
}

// Timed returns a context that ends after the limit, unless that is 0.
func Timed(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	end := time.Now().Add(limit)
	ctx, stop := context.WithDeadline(ctx, end)
	return &clockContext{ctx, end, stop}, stop
}

// clockContext is a context that looks at the clock when it is asked, since
// timers fire some 10 ms late while every core is busy.
type clockContext struct {
	context.Context
	end  time.Time
	stop context.CancelFunc
}

func (c *clockContext) Err() error {
	if time.Until(c.end) <= 0 {
		c.stop()
	}
	return c.Context.Err()
}
