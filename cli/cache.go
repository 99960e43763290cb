package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/steinerbook/steinerbook/internal/engine/store"
)

func init() { commands = append(commands, newCacheCommand) }

func newCacheCommand() *cobra.Command {
	cache := &cobra.Command{
		Use:     "cache",
		Short:   "Show or clear stored results",
		Long:    "Finished rows and slow centralities are kept in the cache folder, which STEINERBOOK_CACHE moves.",
		Example: "  steinerbook cache info\n  steinerbook cache clear",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return usagef("cache needs a command: info or clear") },
	}
	cache.AddCommand(&cobra.Command{
		Use:     "info",
		Short:   "Show where the result store is, and what it holds",
		Example: "  steinerbook cache info",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			info, err := store.Inspect()
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "store:        %s\nformat:       %d\nsize:         %.1f MB\ninstances:    %d\nrows:         %d\ncentralities: %d\n",
				info.Path, store.Version, float64(info.Bytes)/1e6, info.Instances, info.Rows, info.Centralities)
			return err
		},
	}, &cobra.Command{
		Use:     "clear",
		Short:   "Delete the result store; downloaded sets stay",
		Example: "  steinerbook cache clear",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := store.Clear(); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "The result store is empty.")
			return err
		},
	})
	return cache
}
