package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/user"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/store"
)

func init() { commands = append(commands, newUserCommand) }

// systemUser is who runs the command. Whoever can reach the database may do all that a planner may.
func systemUser() people.Person {
	if current, err := user.Current(); err == nil {
		person := people.Person{Name: current.Username, Role: people.Planner}
		if person.Check() == nil {
			return person
		}
	}
	return people.Person{Name: "command line", Role: people.Planner}
}

func newUserCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "user",
		Short: "Add, list and remove the people who sign in to the web page",
		Long: `Each user has a token of their own, and their name is kept with what they do.

  planner   may do everything
  operator  sees the work on the floor, without money, and records what is cut
  viewer    sees everything and changes nothing`,
		Example: "  deckle user add night-shift --role operator\n  deckle user link night-shift",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newUserAddCommand(), &cobra.Command{
		Use:   "list",
		Short: "List the users",
		Args:  cobra.NoArgs,
		RunE:  listUsers,
	}, &cobra.Command{
		Use:   "remove NAME",
		Short: "End a user's token, links and cookies at once; what they did keeps their name",
		Args:  cobra.ExactArgs(1),
		RunE:  removeUser,
	}, &cobra.Command{
		Use:   "link NAME",
		Short: "Print a link that signs a user in, for the next 24 hours",
		Args:  cobra.ExactArgs(1),
		RunE:  printUserLink,
	})
	return cmd
}

func newUserAddCommand() *cobra.Command {
	var role string
	cmd := &cobra.Command{
		Use:   "add NAME --role planner|operator|viewer",
		Short: "Add a user and print their token, which cannot be shown again",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if role == "" {
				return badInput(errors.New("--role is required: choose planner, operator or viewer"))
			}
			return addUser(cmd, people.Person{Name: args[0], Role: people.Role(role)})
		},
	}
	cmd.Flags().StringVar(&role, "role", "", "the `ROLE`: planner, operator or viewer")
	return cmd
}

func addUser(cmd *cobra.Command, person people.Person) error {
	if err := person.Check(); err != nil {
		return badInput(err)
	}
	return withStore(cmd, func(db *store.Store) error {
		token, err := people.Enrol(cmd.Context(), db.Accounts(), person)
		if err != nil {
			return explainUser(err, person.Name)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
		return err
	})
}

func listUsers(cmd *cobra.Command, _ []string) error {
	return withStore(cmd, func(db *store.Store) error {
		accounts, err := db.Accounts().List(cmd.Context())
		if err != nil {
			return err
		}
		if len(accounts) == 0 {
			advise(cmd, "There are no users. Add one with 'deckle user add NAME --role ROLE'.")
			return nil
		}
		table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "Name\tRole\tAdded")
		for _, account := range accounts {
			fmt.Fprintf(table, "%s\t%s\t%s\n", account.Name, account.Role, account.Added.Local().Format(time.DateOnly))
		}
		return table.Flush()
	})
}

func removeUser(cmd *cobra.Command, args []string) error {
	return withStore(cmd, func(db *store.Store) error {
		if err := db.Accounts().Remove(cmd.Context(), args[0]); err != nil {
			return explainUser(err, args[0])
		}
		advise(cmd, "Removed %s. Their token, links and cookies have ended.", args[0])
		return nil
	})
}

func printUserLink(cmd *cobra.Command, args []string) error {
	s, err := loadSettings()
	if err != nil {
		return err
	}
	if s.Token == "" {
		return badInput(errNoToken)
	}
	return withStore(cmd, func(db *store.Store) error {
		account, err := db.Accounts().ByName(cmd.Context(), args[0])
		if err != nil {
			return explainUser(err, args[0])
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), web.UserLink(cmp.Or(s.URL, "http://"+defaultWebAddr), s.Token, account))
		return err
	})
}

func explainUser(err error, name string) error {
	switch {
	case errors.Is(err, people.ErrTaken):
		return badInput(fmt.Errorf("there is a user %q already; for a new token or role, remove them and add them again", name))
	case errors.Is(err, people.ErrUnknown):
		return badInput(fmt.Errorf("there is no user %.100q; see 'deckle user list'", name))
	}
	return err
}
