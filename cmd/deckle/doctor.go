package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/doctor"
)

func init() { commands = append(commands, newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	var fix bool
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Find HiGHS, NATS and Postgres, and say how to mend what is missing",
		Long: `Look for HiGHS and for the Postgres that 'deckle up' runs, and try the servers
that the settings name. Each setting of NATS that can lose a batch or hold it up
is named, with the command that mends it. The exit code is 1 if there is a fault.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s, err := loadSettings()
			if err != nil {
				return err
			}
			config := doctor.Config{HiGHSLibrary: s.HiGHSLibrary, PostgresBin: s.PostgresBin, NATS: s.nats(), DatabaseURL: s.DatabaseURL}
			if s.DatabaseURL == "" && os.Getenv("DECKLE_NATS_URL") == "" {
				config.NATS.URL = "" // the default says nothing of what the user wants
			}
			if fix {
				err = doctor.Fix(cmd.Context(), cmd.ErrOrStderr(), config)
			}
			if healthy := doctor.Report(cmd.Context(), cmd.OutOrStdout(), config); err == nil && !healthy {
				return exitError{code: exitFault}
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&fix, "fix", false, "first fetch what is missing into the user's cache, with pip")
	return cmd
}
