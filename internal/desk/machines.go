package desk

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/machine"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// The kinds of Refusal to save a machine.
const (
	// MachineNameTaken is a name under which another machine is saved.
	MachineNameTaken message.Kind = "machine name taken"
	// MachineChanged is a machine that someone else has saved since it was opened.
	MachineChanged message.Kind = "machine changed"
)

const (
	// longestMachineName fits a menu.
	longestMachineName = 100
	// UsualShiftStart is when the early shift begins in most mills.
	UsualShiftStart = "06:00"
	// machineLabel holds the machine's name in a batch, where sheets and reports look for it.
	machineLabel = "machine"
)

// Machine is what the planner has chosen, over what a file says. It is stored as a Draft is.
type Machine struct {
	Name    string // if it is saved
	File    *sheet.File
	Choices Choices

	Form       machine.Form `json:",omitzero"`
	ShiftStart string       `json:",omitempty"` // the time of day; UsualShiftStart if it is empty
	Edition    string       `json:",omitempty"` // is new with each saving
}

// Choose puts a choice in place of any that it contradicts. One without a value only removes.
func (m *Machine) Choose(c reading.Choice) { m.Choices = m.Choices.with(c) }

// Read gives the machine's faults, and if it has stock of its own, a batch that holds it.
func (m Machine) Read() intake.Result {
	const anyDay = "2026-06-01"
	probe := Draft{Orders: sheet.File{Name: "an order", Data: []byte("Width,Rolls\n1,1\n")}, Machine: m, Name: "probe", Date: anyDay}
	result := probe.Read()
	if LacksStock(result.Account) {
		result.Account = probe.Preview()
	}
	return result
}

// FileAlone returns a batch of what the machine's file says by itself, or nil.
func (m Machine) FileAlone() *trim.Batch {
	if m.File == nil {
		return nil
	}
	if batches := (Machine{File: m.File}).Read().Batches; len(batches) > 0 {
		return batches[0]
	}
	return nil
}

// Machines lists the saved machines by name.
func (s Service) Machines(ctx context.Context) ([]string, error) {
	return s.Store.KeptNames(ctx, store.Machines)
}

// Machine returns a saved machine.
func (s Service) Machine(ctx context.Context, name string) (Machine, error) {
	m, err := kept[Machine](ctx, s.Store, store.Machines, name)
	if errors.Is(err, store.ErrNotFound) {
		return m, refuse(NoSuchMachine, "the machine %q is no longer saved", name)
	}
	return m, err
}

// PickMachine gives a draft a copy of a saved machine, or a blank one for no name.
// Picking the machine that it has keeps what the planner has changed of that.
func (s Service) PickMachine(ctx context.Context, d *Draft, name string) error {
	if name == d.Machine.Name {
		return nil
	}
	d.Machine = Machine{Name: name}
	return s.ReloadMachine(ctx, d)
}

// ReloadMachine gives a draft its machine as that is saved now.
func (s Service) ReloadMachine(ctx context.Context, d *Draft) (err error) {
	if d.Machine.Name != "" {
		d.Machine, err = s.Machine(ctx, d.Machine.Name)
		if err != nil {
			return err
		}
	}
	return s.save(ctx, d)
}

// SaveMachine saves a draft's machine for everyone. Under another name it is a new machine.
func (s Service) SaveMachine(ctx context.Context, d *Draft, name string) error {
	m := d.Machine
	if _, clock, given := strings.Cut(strings.Replace(d.Today.Value(field.Start.Option.Name), "T", " ", 1), " "); given {
		m.ShiftStart = clock
	}
	saved, err := s.keepMachine(ctx, m, name)
	if err != nil {
		return err
	}
	d.Machine = saved
	return s.save(ctx, d)
}

// ReviseMachine saves a machine that was opened by itself, or is new. Another name renames it.
func (s Service) ReviseMachine(ctx context.Context, m Machine, name string) error {
	if m.Name == "" || m.Name == name {
		_, err := s.keepMachine(ctx, m, name)
		return err
	}
	if saved, err := s.Machine(ctx, m.Name); err == nil && saved.Edition != m.Edition {
		return errMachineChanged(m.Name)
	}
	if _, err := s.keepMachine(ctx, m, name); err != nil {
		return err
	}
	return s.DiscardMachine(ctx, m.Name)
}

// keepMachine replaces only the edition that m was copied from, or one that says the same.
func (s Service) keepMachine(ctx context.Context, m Machine, name string) (Machine, error) {
	if name == "" || utf8.RuneCountInString(name) > longestMachineName || !utf8.ValidString(name) || strings.ContainsRune(name, 0) {
		return m, refuse(BadMachineName, "give the machine a name of at most %d letters, and save it again", longestMachineName)
	}
	conflict := errMachineChanged(name)
	if name != m.Name {
		conflict = refuse(MachineNameTaken, "another machine is saved as %q, so nothing was saved. Give this one another name", name)
	}
	read, err := s.Store.Kept(ctx, store.Machines, name)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return m, err
	}
	if read != nil {
		var saved Machine
		if err := json.Unmarshal(read, &saved); err != nil {
			return m, err
		}
		if bytes.Equal(saved.content(), m.content()) {
			return saved, nil
		}
		if name != m.Name || saved.Edition != m.Edition {
			return m, conflict
		}
	}
	m.Name = name
	m.Edition = rand.Text()
	document, err := json.Marshal(m)
	if err == nil {
		err = s.Store.KeepInPlaceOf(ctx, store.Machines, name, document, read)
	}
	if errors.Is(err, store.ErrOvertaken) {
		return m, conflict
	}
	return m, err
}

func errMachineChanged(name string) error {
	return refuse(MachineChanged, "someone else has changed the machine %q meanwhile, so nothing was saved", name)
}

// content is what a machine says, whatever it is called.
func (m Machine) content() []byte {
	m.Name = ""
	m.Edition = ""
	m.Choices = slices.SortedFunc(slices.Values(m.Choices), func(a, b reading.Choice) int { return cmp.Compare(a.Option, b.Option) })
	content, _ := json.Marshal(m) // it holds only texts
	return content
}

// DiscardMachine deletes a saved machine. Drafts keep their copies.
func (s Service) DiscardMachine(ctx context.Context, name string) error {
	return s.Store.Discard(ctx, store.Machines, name)
}

// DeleteMachine discards the saved machine that a draft has picked.
func (s Service) DeleteMachine(ctx context.Context, d *Draft) error {
	if err := s.DiscardMachine(ctx, d.Machine.Name); err != nil {
		return err
	}
	d.Machine.Name = ""
	return s.save(ctx, d)
}

// label puts a saved machine's name on its batches. It leaves the spelling of a
// file that names the same machine, and the labels of a table that is split by machine.
func (m Machine) label(batches []*trim.Batch) {
	isOther := func(b *trim.Batch) bool { return b.Labels[machineLabel] != batches[0].Labels[machineLabel] }
	if m.Name == "" || slices.ContainsFunc(batches, isOther) {
		return
	}
	for _, b := range batches {
		if b.Labels == nil {
			b.Labels = map[string]string{}
		}
		if !strings.EqualFold(b.Labels[machineLabel], m.Name) {
			b.Labels[machineLabel] = m.Name
		}
	}
}
