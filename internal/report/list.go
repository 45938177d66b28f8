package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/store"
)

// Listing is a batch's row in a list, in words.
type Listing struct {
	ID, Status, Revision, Date, Published, Rolls, Trim, Profit, Reason string
	Labels                                                             []string
}

// NewListing words an entry.
func NewListing(e dispatch.Entry) Listing {
	l := Listing{
		ID: plain(e.BatchID), Status: string(e.Status), Revision: unlessZero(e.Revision), Date: e.Date, Published: clock(e.Published.Local()),
		Trim: fixed(e.TrimPercent, 3, "%"), Labels: labelList(e.Labels), Reason: plain(strings.Join(strings.Fields(e.Reason), " ")),
	}
	if e.Urgent {
		l.Status += ", urgent"
	}
	if e.Rolls != nil && e.Profit != nil {
		l.Rolls = strconv.Itoa(*e.Rolls)
		l.Profit = money(e.Profit.Round(2), e.Currency)
	}
	return l
}

// List writes a row for each batch.
func List(w io.Writer, entries []dispatch.Entry) error {
	g := newGrid("Batch", "Status", ">Revision", "Date", "Published", ">Rolls", ">Trim", ">Profit", "Labels", "Reason")
	for _, e := range entries {
		l := NewListing(e)
		g.add(l.ID, l.Status, l.Revision, l.Date, l.Published, l.Rolls, l.Trim, l.Profit, strings.Join(l.Labels, " "), l.Reason)
	}
	out := bufio.NewWriter(w)
	g.compact().print(out)
	return out.Flush()
}

// Pruning says what is to be deleted of the days before one.
func Pruning(day string, found store.Pruning) string {
	return fmt.Sprintf("Before %s: %s, and %s of the revisions that stay.",
		day, counted(found.Revisions, "superseded revision"), counted(found.Messages, "raw message"))
}
