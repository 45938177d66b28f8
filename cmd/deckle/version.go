package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/version"
)

func init() { commands = append(commands, newVersionCommand) }

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print Deckle's version",
		Long:  "Print Deckle's version. 'deckle doctor' gives those of HiGHS, NATS and Postgres.",
		Args:  cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			fmt.Fprintln(cmd.OutOrStdout(), versionLine())
		},
	}
}

func versionLine() string {
	return fmt.Sprintf("deckle %s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
