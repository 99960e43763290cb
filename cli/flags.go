package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

const maxWorkers = 4096

func addWorkFlags(cmd *cobra.Command, flags *settings.Flags) {
	cmd.Flags().IntVar(&flags.Workers, "workers", 0, "use `N` cores (default all)")
	cmd.Flags().BoolVar(&flags.NoCache, "no-cache", false, "neither read nor write stored results")
}

func withWorkFlags(cmd *cobra.Command, flags settings.Flags) (context.Context, error) {
	if cmd.Flags().Changed("workers") && (flags.Workers < 1 || flags.Workers > maxWorkers) {
		return nil, usagef("--workers must be from 1 to %d, not %d", maxWorkers, flags.Workers)
	}
	return settings.With(cmd.Context(), flags), nil
}
