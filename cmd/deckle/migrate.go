package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newMigrateCommand) }

var errNoDatabase = errors.New("DECKLE_DATABASE_URL is not set: set it to your Postgres, or start one with 'deckle up'")

func newMigrateCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "migrate",
		Short: "Bring the database's schema up to date",
		Long:  "Bring the schema deckle at DECKLE_DATABASE_URL up to date. A worker does the same when it starts.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			db, err := openStore(cmd.Context())
			if err != nil {
				return err
			}
			defer db.Close()
			applied, err := db.Migrate(cmd.Context())
			if err != nil {
				return err
			}
			for _, name := range applied {
				fmt.Fprintln(cmd.OutOrStdout(), "Applied", name)
			}
			fmt.Fprintln(cmd.OutOrStdout(), "The schema is up to date.")
			return nil
		},
	}
}

// openStore connects to the database that the settings name.
func openStore(ctx context.Context) (*store.Store, error) {
	s, err := loadSettings()
	if err != nil {
		return nil, err
	}
	return s.openStore(ctx)
}

func (s settings) openStore(ctx context.Context) (*store.Store, error) {
	if s.DatabaseURL == "" {
		return nil, errNoDatabase
	}
	db, err := store.Open(ctx, s.DatabaseURL)
	if err != nil {
		return nil, fmt.Errorf("DECKLE_DATABASE_URL: %w", err)
	}
	if err := db.Ping(ctx); err != nil {
		db.Close()
		return nil, fmt.Errorf("cannot reach Postgres (is DECKLE_DATABASE_URL right?): %w", err)
	}
	return db, nil
}
