package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/doctor"
	"github.com/deckle/deckle/internal/local"
)

func init() { commands = append(commands, newUpCommand) }

type upFlags struct {
	dir      string
	noWorker bool
}

func newUpCommand() *cobra.Command {
	var flags upFlags
	cmd := &cobra.Command{
		Use:   "up",
		Short: "Run NATS, a private Postgres and a worker on this machine",
		Long: `Run NATS, a private Postgres and a worker until interrupted. The servers listen
on loopback only, ask for generated passwords, and keep their data for the next
start. Once they are ready, DIR/env holds the settings that reach them.

Without --data, the other commands find the servers by themselves.`,
		Example: "  deckle up &\n  deckle submit --wait examples/mill.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s, err := loadSettings()
			if err != nil {
				return err
			}
			if err := flags.run(cmd.Context(), cmd.ErrOrStderr(), s); !interrupted(cmd.Context(), err) {
				return err
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&flags.dir, "data", "", "keep the data in `DIR`, and pick free ports (default ~/.local/share/deckle)")
	cmd.Flags().BoolVar(&flags.noWorker, "no-worker", false, "run only the servers")
	return cmd
}

func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, context.Canceled)
}

func (f upFlags) run(ctx context.Context, stderr io.Writer, s settings) error {
	if !f.noWorker {
		if _, err := doctor.HiGHS(s.HiGHSLibrary); err != nil {
			return err
		}
	}
	bin, err := deps.FindPostgres(s.PostgresBin)
	if err != nil {
		return err
	}
	stack, err := local.Start(ctx, f.dir, bin)
	if err != nil {
		return err
	}
	defer stack.Stop()

	// What the environment says of other servers does not apply to these.
	s.NATSURL, s.DatabaseURL = stack.NATSURL, stack.DatabaseURL
	s.NATSCredentials, s.NATSCA, s.NATSCert, s.NATSKey, s.NATSDomain, s.NATSReplicas = "", "", "", "", "", 0
	if f.dir != "" && s.HTTPAddr == "" {
		s.HTTPAddr = "127.0.0.1:0"
	}
	if err := prepareServers(ctx, s); err != nil {
		return err
	}
	if err := stack.Announce(); err != nil {
		return err
	}
	f.greet(stderr, stack)

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return stack.Wait(ctx) })
	if !f.noWorker {
		group.Go(func() error { return runWorker(ctx, s) })
	}
	return group.Wait()
}

func (f upFlags) greet(w io.Writer, stack *local.Stack) {
	fmt.Fprintf(w, "Deckle is up. Ctrl-C stops it.\n  NATS      %s\n  Postgres  %s\n  Data      %s\n",
		hostOf(stack.NATSURL), hostOf(stack.DatabaseURL), stack.Dir)
	source := "set -a; . '" + strings.ReplaceAll(stack.EnvFile(), "'", `'\''`) + "'; set +a"
	if f.dir == "" {
		fmt.Fprintf(w, "In another terminal, try: deckle submit --wait FILE\nFor other programs, the URLs with their passwords: %s\n", source)
	} else {
		fmt.Fprintf(w, "To use it from another terminal: %s\n", source)
	}
}

func hostOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return parsed.Host
}
