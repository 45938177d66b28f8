package desk

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/field"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// searched is how many of the latest drafts, and of the latest plans, a search
// reads. That is more than ten a day for as long as they are kept.
const searched = 500

// Unaccepted is a draft that has not been planned, or a plan that has not been accepted.
type Unaccepted struct {
	Name    string
	Draft   string // its key; empty for a plan, whose Name is its batch id
	Changed time.Time
	Orders  []string // that the search names, each with its customer
}

// summary is what a search reads of a draft. It is stored as a Draft is.
type summary struct {
	Name   string
	Orders []string
	Idle   bool // it holds nothing that a plan does not
}

// FindDrafts returns the latest drafts whose name, or one of whose orders, has all the words of a search.
func (s Service) FindDrafts(ctx context.Context, search string, most int) (found []Unaccepted, err error) {
	headings, err := s.Store.RecentDrafts(ctx, searched)
	for _, h := range headings {
		if len(found) == most {
			break
		}
		about, err := s.summary(ctx, h)
		if err != nil {
			return nil, err
		}
		if orders, matches := about.match(search); matches && !about.Idle {
			found = append(found, Unaccepted{Name: about.Name, Draft: h.Key, Changed: h.Saved, Orders: orders})
		}
	}
	return found, err
}

// FindPlans is FindDrafts for the plans on the desk that are not accepted.
func (s Service) FindPlans(ctx context.Context, search string, most int) (found []Unaccepted, err error) {
	headings, err := s.Recent(ctx, searched)
	for _, h := range headings {
		if h.Revision > 0 || len(found) == most {
			continue
		}
		step, err := s.Store.DeskStep(ctx, h.ID)
		if errors.Is(err, store.ErrNotFound) { // it was undone meanwhile
			continue
		}
		if err != nil {
			return nil, err
		}
		if orders, matches := (summary{Name: h.BatchID, Orders: ordersOf(step.Batch)}).match(search); matches {
			found = append(found, Unaccepted{Name: h.BatchID, Changed: h.Made, Orders: orders})
		}
	}
	return found, err
}

func (about summary) match(search string) (orders []string, matches bool) {
	finds := store.Filter{Search: search}.Finder()
	if finds(about.Name) {
		return nil, true
	}
	orders = slices.DeleteFunc(about.Orders, func(order string) bool { return !finds(about.Name + " " + order) })
	return orders, len(orders) > 0
}

// summary reads a draft's files once after each change, and not with each search.
func (s Service) summary(ctx context.Context, h store.DraftHeading) (about summary, err error) {
	if h.Summary != nil {
		return about, json.Unmarshal(h.Summary, &about)
	}
	d, err := s.Draft(ctx, h.Key)
	if err == nil {
		about, err = s.summarize(ctx, d)
	}
	if errors.As(err, new(*Refusal)) { // it, or the plan that it follows, has been cleared away
		return summary{Idle: true}, nil
	}
	if err == nil {
		h.Summary, err = json.Marshal(about)
	}
	if err != nil {
		return about, err
	}
	return about, s.Store.KeepSummary(ctx, h)
}

func (s Service) summarize(ctx context.Context, d *Draft) (summary, error) {
	isUntouched := d.Follows != nil && !d.Follows.Tomorrow && !d.HasFile() && d.NewStock == nil && len(d.Amendments) == 0
	about := summary{Name: d.Name, Idle: d.Planned || isUntouched}
	if about.Idle {
		return about, nil
	}
	review, err := s.Review(ctx, d)
	switch {
	case err != nil:
		return about, err
	case review.Changes != nil:
		for _, row := range review.Changes.Orders {
			if row.Change != amend.Removed {
				about.Orders = append(about.Orders, orderLine(row.Name, row.Texts[field.Customer.Name]))
			}
		}
	case len(review.Batches) > 0:
		about.Orders = ordersOf(review.Batches...)
	default:
		about.Orders = ordersIn(d.Rows())
	}
	return about, nil
}

func orderLine(id, customer string) string { return strings.TrimSpace(id + " " + customer) }

func ordersOf(batches ...*trim.Batch) (lines []string) {
	for _, b := range batches {
		for _, o := range b.Orders {
			lines = append(lines, orderLine(o.ID, o.Customer))
		}
	}
	return lines
}

// ordersIn serves a table that gives no batch yet.
func ordersIn(t *reading.Table) (lines []string) {
	if t == nil {
		return nil
	}
	cell := func(row reading.Row, f *field.Field) string {
		for i, text := range row.Cells {
			if slices.ContainsFunc(t.Columns, func(c reading.Column) bool { return c.Field == f.Name && c.Letter == grid.Letter(i) }) {
				return text
			}
		}
		return ""
	}
	for _, row := range t.Rows {
		lines = append(lines, orderLine(cell(row, field.OrderID), cell(row, field.Customer)))
	}
	return lines
}
