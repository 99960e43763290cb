package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/steinerbook/steinerbook/internal/base/interrupt"
)

// untilSignal returns a context that ends at Ctrl-C, SIGTERM or SIGHUP. A second Ctrl-C ends the process.
func untilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		select {
		case received := <-signals:
			if received == os.Interrupt {
				cancel(interrupt.ErrUser)
			} else {
				cancel(interrupt.ErrShutdown)
			}
		case <-ctx.Done():
		}
		signal.Reset(os.Interrupt)
	}()
	return ctx, func() { cancel(nil) }
}
