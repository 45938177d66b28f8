package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/report"
	"github.com/deckle/deckle/internal/stored"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func init() { commands = append(commands, newListCommand) }

// terminalRows is how many batches a terminal gets unless --limit says otherwise.
const terminalRows = 50

type listCommand struct {
	selection scopeFlags
	status    string
	search    string
	limit     uint32
	json      bool
}

func newListCommand() *cobra.Command {
	c := &listCommand{}
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the batches, newest first, with those that are waiting or being solved",
		Long: "List each batch as it was last published, newest first. One with a newer revision\n" +
			"on its way is waiting or solving, whatever its last result.",
		Example: "  deckle list\n  deckle list --status failed --from 2026-06 --label machine=PM2 --json",
		Args:    cobra.NoArgs,
		RunE:    c.run,
	}
	c.selection.register(cmd)
	cmd.Flags().StringVar(&c.status, "status", "", "only batches of one `STATUS`: "+statusNames())
	cmd.Flags().StringVar(&c.search, "search", "", "only batches whose id, labels or orders hold each of these `WORDS`")
	cmd.Flags().Uint32Var(&c.limit, "limit", 0,
		fmt.Sprintf("only the newest `N`; 0 means all (default: %d on a terminal, else all)", terminalRows))
	cmd.Flags().BoolVar(&c.json, "json", false, "print each batch as one line of JSON")
	return cmd
}

func statusNames() string {
	var names []string
	for _, status := range dispatch.Statuses {
		names = append(names, string(status))
	}
	return strings.Join(names, ", ")
}

func (c *listCommand) run(cmd *cobra.Command, _ []string) error {
	scope, err := c.selection.parse()
	if err != nil {
		return err
	}
	filter := store.Filter{Scope: scope, Status: trim.Status(strings.ToLower(c.status)), Search: c.search, Limit: int(c.limit)}
	if filter.Status != "" && !slices.Contains(dispatch.Statuses, filter.Status) {
		return badInput(fmt.Errorf("--status %q: choose one of %s", c.status, statusNames()))
	}
	shortened := !cmd.Flags().Changed("limit") && !c.json && styleOf(cmd.OutOrStdout()).Columns > 0
	if shortened {
		filter.Limit = terminalRows
	}
	return withDispatch(cmd, func(d dispatch.Service, noQueue error) error {
		entries, err := d.List(cmd.Context(), filter)
		if err != nil && !errors.As(err, new(dispatch.QueueError)) {
			return err
		}
		noQueue = cmp.Or(noQueue, err)
		if noQueue != nil {
			if filter.Status == store.Waiting || filter.Status == store.Solving {
				return noQueue
			}
			defer advise(cmd, "These are only the stored batches: %v", noQueue)
		}
		if shortened && len(entries) == terminalRows {
			defer advise(cmd, "These are the newest %d; --limit 0 lists all.", terminalRows)
		}
		return c.print(cmd, entries)
	})
}

func (c *listCommand) print(cmd *cobra.Command, entries []dispatch.Entry) error {
	switch {
	case c.json:
		for _, entry := range entries {
			if err := json.NewEncoder(cmd.OutOrStdout()).Encode(entry); err != nil {
				return err
			}
		}
	case len(entries) == 0:
		fmt.Fprintln(cmd.OutOrStdout(), "There is no such batch.")
	default:
		rows := make([]report.ListEntry, len(entries))
		for i, entry := range entries {
			rows[i] = stored.ListEntry(entry)
		}
		return report.Batches(cmd.OutOrStdout(), rows)
	}
	return nil
}
