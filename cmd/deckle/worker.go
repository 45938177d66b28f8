package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/deckle/deckle/worker"
)

func init() { commands = append(commands, newWorkerCommand) }

const defaultHTTPAddr = "127.0.0.1:9464"

func newWorkerCommand() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Solve the batches on the queue and store their results",
		Long: `Take batches from NATS (DECKLE_NATS_URL), solve them, store the results in
Postgres (DECKLE_DATABASE_URL) and announce them, until interrupted. Run as many
workers as you like. docs/operations.md lists every setting.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s, err := loadSettings()
			if err != nil {
				return err
			}
			if check {
				return checkReady(cmd.Context(), "worker", "DECKLE_HTTP_ADDR", cmp.Or(s.HTTPAddr, defaultHTTPAddr))
			}
			return runWorker(cmd.Context(), s)
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "only ask the worker at DECKLE_HTTP_ADDR whether it is ready; for health checks")
	return cmd
}

// runWorker returns nil once ctx has ended and the worker has stopped.
func runWorker(ctx context.Context, s settings) error {
	if s.DatabaseURL == "" {
		return errNoDatabase
	}
	listener, err := listenHTTP(ctx, s.HTTPAddr)
	if err != nil {
		return fmt.Errorf("DECKLE_HTTP_ADDR: %w", err)
	}
	return worker.Run(ctx, worker.Config{
		DatabaseURL:   s.DatabaseURL,
		NATS:          worker.NATS(s.nats()),
		HiGHSLibrary:  s.HiGHSLibrary,
		Concurrency:   s.Concurrency,
		Threads:       s.Threads,
		MemoryLimit:   int64(s.MemoryLimit),
		TimeLimit:     s.TimeLimit,
		MaxTimeLimit:  s.MaxTimeLimit,
		MaxAttempts:   s.MaxAttempts,
		AckWait:       s.AckWait,
		ShutdownGrace: s.ShutdownGrace,
		Listener:      listener,
		Logger:        newLogger(s),
	})
}

// listenHTTP gives way at the default address, so that a second worker on a
// machine needs no setting. The worker logs the address that it gets.
func listenHTTP(ctx context.Context, address string) (net.Listener, error) {
	if address == "off" {
		return nil, nil
	}
	var config net.ListenConfig
	listener, err := config.Listen(ctx, "tcp", cmp.Or(address, defaultHTTPAddr))
	if err != nil && address == "" {
		return config.Listen(ctx, "tcp", "127.0.0.1:0")
	}
	return listener, err
}

func newLogger(s settings) *slog.Logger {
	options := &slog.HandlerOptions{Level: s.LogLevel}
	if s.LogFormat == "text" || s.LogFormat == "" && term.IsTerminal(int(os.Stderr.Fd())) {
		return slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	return slog.New(slog.NewJSONHandler(os.Stderr, options))
}

// checkReady asks a worker or a web server, at the address that a setting gives.
func checkReady(ctx context.Context, who, setting, address string) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+address+"/readyz", http.NoBody)
	if err != nil {
		return fmt.Errorf("%s: %w", setting, err)
	}
	response, err := new(http.Transport).RoundTrip(request) // past any proxy in the environment
	if err != nil {
		return fmt.Errorf("no %s answers at %s: %w", who, address, err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		reason, _ := io.ReadAll(io.LimitReader(response.Body, 200))
		return fmt.Errorf("the %s is not ready: %s", who, strings.TrimSpace(string(reason)))
	}
	return nil
}
