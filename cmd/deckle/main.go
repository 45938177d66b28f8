// Command deckle plans how to slit raw rolls into ordered widths.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/report"
)

// Exit codes, besides 0 for a plan.
const (
	exitFault      = 1 // of the surroundings
	exitBadInput   = 2
	exitInfeasible = 3
	exitNoPlan     = 4
)

// exitError ends the program with a code. A nil cause prints nothing.
type exitError struct {
	code  int
	cause error
}

func (e exitError) Error() string {
	if e.cause == nil {
		return fmt.Sprintf("exit code %d", e.code)
	}
	return e.cause.Error()
}

func (e exitError) Unwrap() error { return e.cause }

func badInput(cause error) error { return exitError{exitBadInput, cause} }

// commands holds a constructor for each command; each file adds its own.
var commands []func() *cobra.Command

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the program at once

	started := false
	root := &cobra.Command{
		Use:              "deckle",
		Short:            "Slit raw rolls into ordered widths at the greatest profit",
		Version:          versionLine(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: func(*cobra.Command, []string) { started = true },
	}
	root.SetVersionTemplate("{{.Version}}\n")
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	cmd, err := root.ExecuteContextC(people.With(ctx, systemUser()))
	if err == nil {
		return 0
	}
	if !started {
		err = badInput(fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath()))
	}
	exit := exitError{exitFault, err}
	errors.As(err, &exit)
	if exit.cause != nil {
		fmt.Fprintln(os.Stderr, "deckle:", report.Plain(err.Error()))
	}
	return exit.code
}
