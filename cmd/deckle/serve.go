package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/floor"
	"github.com/deckle/deckle/internal/web/planner"
)

func init() { commands = append(commands, newServeCommand) }

const (
	defaultWebAddr = "127.0.0.1:8780"
	// minPublicToken is the shortest token for a server that other machines reach.
	minPublicToken = 16
)

var errNoToken = errors.New("DECKLE_TOKEN is not set: set it to the server's, or start one with 'deckle up'")

// mounts add pages to those of package web.
var mounts = []func(*web.Server){planner.Mount, floor.Mount}

func newServeCommand() *cobra.Command {
	var addr string
	var check, link bool
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the planners' web page and the HTTP interface",
		Long: `Serve the web page and the HTTP interface until interrupted, over the queue
(DECKLE_NATS_URL) and the database (DECKLE_DATABASE_URL). Workers do the solving.

Every request needs a user's token (see 'deckle user') or a shared one: DECKLE_TOKEN to
plan, or DECKLE_READ_TOKEN to view. Servers with the same shared tokens can run side by
side. docs/web.md says how to put TLS in front.`,
		Example: "  deckle serve\n  deckle serve --link",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s, err := loadSettings()
			switch {
			case err != nil:
				return err
			case check:
				return checkReady(cmd.Context(), "server", "--addr", addr)
			case link:
				return s.printLinks(cmd, addr)
			}
			return s.serve(cmd, addr)
		},
	}
	cmd.Flags().StringVar(&addr, "addr", defaultWebAddr, "listen at this `ADDRESS`; 0.0.0.0:8780 lets other machines in")
	cmd.Flags().BoolVar(&link, "link", false, "only print links that sign in for the next 24 hours")
	cmd.Flags().BoolVar(&check, "check", false, "only ask the server at --addr whether it is ready; for health checks")
	return cmd
}

func (s settings) printLinks(cmd *cobra.Command, addr string) error {
	if s.Token == "" {
		return badInput(errNoToken)
	}
	base := cmp.Or(s.URL, "http://"+addr)
	fmt.Fprintln(cmd.OutOrStdout(), "To plan:     ", web.Link(base, s.Token))
	if s.ReadToken != "" {
		fmt.Fprintln(cmd.OutOrStdout(), "Only to read:", web.Link(base, s.ReadToken))
	}
	return nil
}

func (s settings) serve(cmd *cobra.Command, addr string) error {
	if s.Token == "" {
		s.Token = rand.Text()
		cmd.PrintErrln("DECKLE_TOKEN is not set, so the link below and every cookie hold only until this process ends.")
	}
	listener, err := s.listenWeb(cmd.Context(), addr)
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := prepareServers(cmd.Context(), s); err != nil {
		return err
	}
	cmd.PrintErrf("Deckle is serving at %s. Ctrl-C stops it.\nOpen %s\n", listener.Addr(), web.Link(s.webURL(listener), s.Token))
	return s.runWeb(cmd.Context(), listener)
}

// listenWeb refuses to let other machines at a token that they could guess.
func (s settings) listenWeb(ctx context.Context, addr string) (net.Listener, error) {
	if err := s.tokens().Check(); err != nil {
		return nil, badInput(fmt.Errorf("DECKLE_TOKEN and DECKLE_READ_TOKEN: %w", err))
	}
	if _, _, err := net.SplitHostPort(addr); err != nil {
		return nil, badInput(fmt.Errorf("--addr %q: write a host and a port, such as %s", addr, defaultWebAddr))
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("%w; name another address with --addr", err)
	}
	public := !listener.Addr().(*net.TCPAddr).IP.IsLoopback() || len(s.hosts()) > 0
	if public && (len(s.Token) < minPublicToken || s.ReadToken != "" && len(s.ReadToken) < minPublicToken) {
		_ = listener.Close() // it has served nobody
		return nil, badInput(fmt.Errorf("other machines can reach this server, so each token needs at least %d characters", minPublicToken))
	}
	return listener, nil
}

func (s settings) tokens() web.Tokens { return web.Tokens{Full: s.Token, Read: s.ReadToken} }

// publicHost is the host of DECKLE_URL, unless that is this machine's loopback, as it is after 'deckle up'.
func (s settings) publicHost() string {
	parsed, err := url.Parse(s.URL)
	if err != nil || parsed.Hostname() == "localhost" || net.ParseIP(parsed.Hostname()).IsLoopback() {
		return ""
	}
	return parsed.Host
}

func (s settings) hosts() []string {
	return slices.DeleteFunc(append([]string{s.publicHost()}, s.Hosts...), func(host string) bool { return host == "" })
}

// webURL is the address to give people for a listener.
func (s settings) webURL(listener net.Listener) string {
	if s.publicHost() != "" {
		return strings.TrimSuffix(s.URL, "/")
	}
	addr := listener.Addr().(*net.TCPAddr)
	if addr.IP.IsUnspecified() {
		return "http://127.0.0.1:" + strconv.Itoa(addr.Port)
	}
	return "http://" + addr.String()
}

// runWeb returns nil once ctx has ended. It outlasts an outage of either server.
func (s settings) runWeb(ctx context.Context, listener net.Listener) error {
	log := newLogger(s)
	db, err := s.openStore(ctx)
	if err != nil {
		return err
	}
	defer db.Close()
	q, err := queue.KeepConnected(s.nats(), log)
	if err != nil {
		return err
	}
	defer q.Close()
	server, err := web.New(web.Config{
		Dispatch: dispatch.Service{Store: db, Queue: q}, Tokens: s.tokens(), Hosts: s.hosts(), Logger: log,
		Limits: web.Limits{Rate: s.RequestRate, Streams: s.MaxStreams},
	}, mounts...)
	if err != nil {
		return err
	}
	return server.Serve(ctx, listener)
}
