// Package switches turns a reduction or a tactic of the search off by its name, so that its worth can be measured.
package switches

import (
	"context"
	"slices"
)

type key struct{}

// Off returns a context in which these reductions and tactics do not run.
func Off(ctx context.Context, names ...string) context.Context {
	return context.WithValue(ctx, key{}, names)
}

// On reports whether a reduction or a tactic may run.
func On(ctx context.Context, name string) bool {
	off, _ := ctx.Value(key{}).([]string)
	return !slices.Contains(off, name)
}
