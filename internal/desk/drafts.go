package desk

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/internal/sheet/typed"
	"github.com/deckle/deckle/store"
)

// NewDraft is what a draft starts from.
type NewDraft struct {
	Orders   sheet.File
	Machine  *sheet.File
	Prefix   string // of the plan's name
	IsPasted bool   // so the orders have no name of their own
}

// tagLetters of a draft's key tell one paste from a million others of its day.
const tagLetters = 4

// CreateDraft stores a draft, with the corrections and the saved machine of the
// last file that had its headers. It also clears away what is older than KeptDays.
func (s Service) CreateDraft(ctx context.Context, start NewDraft) (*Draft, error) {
	now := time.Now()
	d := &Draft{Key: rand.Text(), Orders: start.Orders, Given: now, Machine: Machine{File: start.Machine}, Date: now.Format(time.DateOnly)}
	// An export has the same name every day, and each day is a batch of its own.
	d.Name = strings.TrimSuffix(d.Orders.Name, path.Ext(d.Orders.Name)) + " " + d.Date
	if start.IsPasted {
		d.Name += " " + d.Key[:tagLetters]
	}
	first, err := intake.Read(d.request())
	if err == nil && d.IsWhole() {
		d.Name = cmp.Or(first.Batches[0].ID, d.Name)
		d.Date = cmp.Or(first.Batches[0].Date, d.Date)
	}
	d.Name = start.Prefix + d.Name
	d.Headers = headersOf(ordersTable(first.Account))
	if err := s.recall(ctx, d); err != nil {
		return nil, err
	}
	return d, s.keepNew(ctx, d)
}

func (s Service) keepNew(ctx context.Context, d *Draft) error {
	if err := s.Store.ClearDesk(ctx, KeptDays); err != nil {
		return err
	}
	return keep(ctx, s.Store, store.Drafts, d.Key, d)
}

// Draft returns the one that is stored under a key.
func (s Service) Draft(ctx context.Context, key string) (*Draft, error) {
	d, err := kept[Draft](ctx, s.Store, store.Drafts, key)
	if errors.Is(err, store.ErrNotFound) {
		return nil, refuse(NoSuchDraft, "there is no such draft. A draft is kept for %d days", KeptDays)
	}
	d.Key = key
	return &d, err
}

// DraftUpdate is what a planner has settled. What is nil or empty stays as it is, but for Seconds.
type DraftUpdate struct {
	Stock, MachineFile *sheet.File
	// A choice without a value takes its option back.
	Choices    []reading.Choice
	Name, Date string
	Seconds    int
	Quantities Quantities
	AllCut     *bool // as in Following

	Export *sheet.File // newer orders, for a draft that follows a plan
	Mends  []Mend
	Item   amend.Item
	Texts  typed.Texts // that were typed for the item
}

// Mend is a cell that was typed over, in the draft's file of this name.
type Mend struct {
	File string
	grid.Mend
}

// UpdateDraft stores the draft with the changes, faulty or not.
func (s Service) UpdateDraft(ctx context.Context, d *Draft, update DraftUpdate) error {
	d.Name = cmp.Or(update.Name, d.Name)
	d.Date = cmp.Or(update.Date, d.Date)
	d.Quantities = cmp.Or(update.Quantities, d.Quantities)
	d.Amendments = d.Amendments.WithTexts(update.Item, update.Texts)
	for _, m := range update.Mends {
		d.mend(m)
	}
	d.Seconds = update.Seconds
	d.Planned = false
	d.Machine.File = cmp.Or(update.MachineFile, d.Machine.File)
	*d.ownStock() = cmp.Or(update.Stock, *d.ownStock())
	for _, c := range update.Choices {
		list := d.listFor(c)
		*list = list.with(c)
	}
	if update.Stock != nil {
		d.forgetStockColumns()
	}
	if update.AllCut != nil && d.Follows != nil {
		d.Follows.AllCut = *update.AllCut
	}
	if update.Export != nil && d.Follows != nil {
		if err := s.takeExport(ctx, d, *update.Export); err != nil {
			return err
		}
	}
	return s.save(ctx, d)
}

func (d *Draft) mend(m Mend) {
	if file := d.file(m.File); file != nil {
		isSame := func(other grid.Mend) bool {
			return other.Sheet == m.Sheet && other.Row == m.Row && other.Column == m.Column
		}
		file.Mends = append(slices.DeleteFunc(file.Mends, isSame), m.Mend)
	}
}

func (d *Draft) file(name string) *sheet.File {
	files := d.Files()
	if i := slices.IndexFunc(files, func(f *sheet.File) bool { return f.Name == name }); i >= 0 {
		return files[i]
	}
	return nil
}

// Mend stores one more.
func (s Service) Mend(ctx context.Context, d *Draft, m Mend) error {
	d.mend(m)
	return s.save(ctx, d)
}

// Unmend has a row read as it stands in its file.
func (s Service) Unmend(ctx context.Context, d *Draft, row Mend) error {
	if file := d.file(row.File); file != nil {
		file.Mends = slices.DeleteFunc(file.Mends, func(m grid.Mend) bool { return m.Sheet == row.Sheet && m.Row == row.Row })
	}
	return s.save(ctx, d)
}

// Amend stores an amendment in place of all that was done to its item.
func (s Service) Amend(ctx context.Context, d *Draft, a amend.Amendment) error {
	d.Amendments = d.Amendments.With(a)
	return s.save(ctx, d)
}

// listFor returns the list that keeps a choice for as long as it holds. A column of
// the stock goes with its file: the machine's, or today's list.
func (d *Draft) listFor(c reading.Choice) *Choices {
	o, _ := option.Named(c.Option)
	ofStock := c.Option == option.StockColumn.Name
	switch {
	case o.Group == option.Machine, o.Group == option.MoreMachine, ofStock && d.Stock == nil && d.NewStock == nil:
		return &d.Machine.Choices
	case o.Group == option.Today, ofStock:
		return &d.Today
	}
	return &d.Corrections
}

// ownStock returns where the draft keeps a stock list that is dropped on it.
func (d *Draft) ownStock() **sheet.File {
	if d.Follows != nil {
		return &d.NewStock
	}
	return &d.Stock
}

// forgetStockColumns is for when the stock list goes, as another may have other columns.
// The lists of a plan and of a draft that follows it are taken to be alike.
func (d *Draft) forgetStockColumns() {
	if d.Follows == nil {
		d.Today = slices.DeleteFunc(d.Today, isColumn)
	}
}

// RemoveStock takes the stock list out of a draft.
func (s Service) RemoveStock(ctx context.Context, d *Draft) error {
	*d.ownStock() = nil
	d.forgetStockColumns()
	return s.save(ctx, d)
}

// RemoveMachineFile leaves a draft's machine with only what the planner has chosen.
func (s Service) RemoveMachineFile(ctx context.Context, d *Draft) error {
	d.Machine.File = nil
	return s.save(ctx, d)
}

// ForgetCorrections clears them for the draft, and for later files with its headers.
func (s Service) ForgetCorrections(ctx context.Context, d *Draft) error {
	d.Corrections = nil
	d.Recalled = false
	return s.save(ctx, d)
}

func (s Service) save(ctx context.Context, d *Draft) error {
	if err := keep(ctx, s.Store, store.Drafts, d.Key, d); err != nil {
		return err
	}
	return s.remember(ctx, d)
}
