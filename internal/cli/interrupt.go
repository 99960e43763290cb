package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// interruption is context.Canceled in the user's words.
type interruption struct{}

func (interruption) Error() string { return "interrupted" }

func (interruption) Is(err error) bool { return errors.Is(err, context.Canceled) }

// untilSignal returns a context that ends at Ctrl-C or SIGTERM. A second Ctrl-C ends the process.
func untilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case <-signals:
			cancel(interruption{})
		case <-ctx.Done():
		}
		signal.Reset(os.Interrupt)
	}()
	return ctx, func() { cancel(nil) }
}
