package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/doctor"
	"github.com/deckle/deckle/internal/local"
	"github.com/deckle/deckle/internal/web"
)

func init() { commands = append(commands, newUpCommand) }

type upFlags struct {
	dir, addr string
	noWorker  bool
}

func newUpCommand() *cobra.Command {
	var flags upFlags
	cmd := &cobra.Command{
		Use:   "up",
		Short: "Run NATS, a private Postgres, a worker and the web page on this machine",
		Long: `Run NATS, a private Postgres, a worker and the web page until interrupted. The servers
listen on loopback only, ask for generated passwords, and keep their data for the next
start. Once they are ready, it prints a link that signs in to the page, and DIR/env
holds the settings that reach them.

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
	cmd.Flags().StringVar(&flags.addr, "addr", "", "serve the web page at `ADDRESS`; 0.0.0.0:8780 lets other machines in (default: loopback)")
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
	s.NATSURL = stack.NATSURL
	s.DatabaseURL = stack.DatabaseURL
	s.NATSCredentials = ""
	s.NATSCA = ""
	s.NATSCert = ""
	s.NATSKey = ""
	s.NATSDomain = ""
	s.NATSReplicas = 0
	if f.dir != "" && s.HTTPAddr == "" {
		s.HTTPAddr = "127.0.0.1:0"
	}
	s.Token = stack.Token
	s.ReadToken = stack.ReadToken
	listener, err := s.listenWeb(ctx, cmp.Or(f.addr, "127.0.0.1:"+strconv.Itoa(stack.WebPort)))
	if err != nil {
		return err
	}
	defer listener.Close()
	stack.WebURL = s.webURL(listener)
	if err := prepareServers(ctx, s); err != nil {
		return err
	}
	if err := stack.Announce(); err != nil {
		return err
	}
	f.greet(stderr, stack)

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return stack.Wait(ctx) })
	group.Go(func() error { return s.runWeb(ctx, listener) })
	if !f.noWorker {
		group.Go(func() error { return runWorker(ctx, s) })
	}
	return group.Wait()
}

func (f upFlags) greet(w io.Writer, stack *local.Stack) {
	fmt.Fprintf(w, "Deckle is up. Ctrl-C stops it.\n  NATS      %s\n  Postgres  %s\n  Data      %s\n",
		hostOf(stack.NATSURL), hostOf(stack.DatabaseURL), stack.Dir)
	fmt.Fprintf(w, "To plan in a browser, open %s\n", web.Link(stack.WebURL, stack.Token))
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
