package desk

import (
	"context"
	"errors"
	"unicode/utf8"

	"github.com/deckle/deckle/store"
)

// longestMachineName fits a menu.
const longestMachineName = 100

// Machines lists the saved machines by name.
func (s Service) Machines(ctx context.Context) ([]string, error) {
	return s.Store.KeptNames(ctx, store.Machines)
}

// PickMachine gives a draft a copy of a saved machine, or a blank one for no name.
// Picking the machine that it has keeps what the planner has changed of that.
func (s Service) PickMachine(ctx context.Context, d *Draft, name string) error {
	if name == d.Machine.Name {
		return nil
	}
	var picked Machine
	if name != "" {
		var err error
		picked, err = kept[Machine](ctx, s.Store, store.Machines, name)
		if errors.Is(err, store.ErrNotFound) {
			return refuse(NoSuchMachine, "the machine %q is no longer saved", name)
		}
		if err != nil {
			return err
		}
	}
	d.Machine = picked
	return s.save(ctx, d)
}

// SaveMachine saves a draft's machine for everyone, in place of any of that name.
func (s Service) SaveMachine(ctx context.Context, d *Draft, name string) error {
	if name == "" || utf8.RuneCountInString(name) > longestMachineName {
		return refuse(BadMachineName, "give the machine a name of at most %d letters, and save it again", longestMachineName)
	}
	d.Machine.Name = name
	if err := keep(ctx, s.Store, store.Machines, name, d.Machine); err != nil {
		return err
	}
	return s.save(ctx, d)
}

// DeleteMachine deletes the saved machine that a draft has picked. The draft keeps its copy.
func (s Service) DeleteMachine(ctx context.Context, d *Draft) error {
	if err := s.Store.Discard(ctx, store.Machines, d.Machine.Name); err != nil {
		return err
	}
	d.Machine.Name = ""
	return s.save(ctx, d)
}
