package sheet_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/batchfile"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// result is what came of a file.
type result struct {
	batches []*trim.Batch
	account *reading.Reading
	err     error
	notes   string
}

// read takes choices as "option value". In place of an option, a name that starts
// with "machine" or "list" is a file, and the value its content. Without a machine
// or stock, the stock is 5600.
func read(data string, flags ...string) (r result) {
	request := sheet.Request{ID: "orders"}
	stocked := false
	for _, flag := range flags {
		name, value, _ := strings.Cut(flag, " ")
		file := sheet.File{Name: name, Data: []byte(value)}
		switch {
		case strings.HasPrefix(name, "list"):
			request.Stock = append(request.Stock, file)
		case strings.HasPrefix(name, "machine") && file.IsTable():
			request.Machine = append(request.Machine, file)
		case strings.HasPrefix(name, "machine"):
			request.BaseName = name
			request.Base, r.err = batchfile.ReadMachine(file.Data, new(reading.Reading).Log(name))
			if r.err != nil {
				return r
			}
		case name != "no-stock":
			request.Choices = append(request.Choices, reading.Choice{Option: name, Value: value})
		}
		stocked = stocked || name == "stock" || name == "no-stock" || strings.HasPrefix(name, "machine") || strings.HasPrefix(name, "list")
	}
	if !stocked {
		request.Choices = append(request.Choices, reading.Choice{Option: "stock", Value: "5600"})
	}
	r.batches, r.account, r.err = sheet.ReadOrders(sheet.File{Name: "orders", Data: []byte(data)}, request)
	r.notes = strings.Join(r.account.Lines(), "\n")
	return r
}

// String gives each order as id:width×min, then its measure, ..max, ≥least!shortfall cost,
// $price, -discount, @due, ~length, {group}, <stock>, ^machines and (customer) where it has them.
func (r result) String() string {
	if r.err != nil {
		return "error: " + r.err.Error()
	}
	var words []string
	for _, b := range r.batches {
		if len(r.batches) > 1 {
			words = append(words, "["+b.ID+"]")
		}
		if b.Unit != "mm" {
			words = append(words, b.Unit)
		}
		for _, o := range b.Orders {
			word := fmt.Sprintf("%s:%s×%d%s", o.ID, o.Width, o.Min, o.Measure)
			if o.Max != o.Min {
				word += fmt.Sprintf("..%d", o.Max)
			}
			if o.ShortfallCost != nil {
				word += fmt.Sprintf("≥%d!%s", o.Least, o.ShortfallCost)
			}
			if !o.Price.IsZero() {
				word += "$" + o.Price.String()
			}
			if !o.Discount.IsZero() {
				word += "-" + o.Discount.String()
			}
			if !o.Due.IsZero() {
				word += "@" + o.Due.Format(time.RFC3339)
			}
			for _, part := range [][3]string{
				{"~", strings.TrimPrefix(o.LengthM.String(), "0"), ""}, {"{", o.Group, "}"},
				{"<", strings.Join(o.Stock.List(), ","), ">"}, {"^", strings.Join(o.Machines.List(), ","), ""}, {"(", o.Customer, ")"},
			} {
				if part[1] != "" {
					word += strings.Join(part[:], "")
				}
			}
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

// example is a file with what it must give: the orders, or "error: " and the
// parts of the message, separated by "…". The notes must hold note.
type example struct {
	name, file, want, note string
	flags                  []string
}

func with(flags ...string) []string { return flags }

func (e example) check(t *testing.T, got, notes string) {
	t.Helper()
	if parts, refused := strings.CutPrefix(e.want, "error: "); refused {
		for part := range strings.SplitSeq(parts, "…") {
			if !strings.HasPrefix(got, "error: ") || !strings.Contains(got, part) {
				t.Errorf("got  %s\nwant an error with %q", got, part)
			}
		}
	} else if got != e.want {
		t.Errorf("got  %s\nwant %s\n%s", got, e.want, notes)
	}
	if !strings.Contains(notes, e.note) {
		t.Errorf("the notes lack %q:\n%s", e.note, notes)
	}
}

func run(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			r := read(e.file, e.flags...)
			e.check(t, r.String(), r.notes)
			checkPlain(t, r.account)
		})
	}
}
