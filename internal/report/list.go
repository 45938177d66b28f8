package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/trim"
)

// ListEntry is a batch in a list. Its figures are nil while it has no plan.
type ListEntry struct {
	BatchID   string
	Status    trim.Status
	Urgent    bool
	Revision  int
	Date      string
	Labels    map[string]string
	Published time.Time
	Reason    string

	Rolls       *int
	TrimPercent *float64
	Profit      *trim.Decimal
	Currency    string
}

// Listing is a batch's row in a list, in words.
type Listing struct {
	ID, Status, Revision, Date, Published, Rolls, Trim, Profit, Reason string
	Labels                                                             []string
}

// Words words the entry.
func (e ListEntry) Words() Listing {
	l := Listing{
		ID:        plain(e.BatchID),
		Status:    string(e.Status),
		Revision:  unlessZero(e.Revision),
		Date:      e.Date,
		Published: dayAndTime(e.Published.Local()),
		Trim:      fixed(e.TrimPercent, 3, "%"),
		Labels:    labelList(e.Labels),
		Reason:    plain(strings.Join(strings.Fields(e.Reason), " ")),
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

// Batches writes a row for each batch.
func Batches(w io.Writer, entries []ListEntry) error {
	g := newGrid("Batch", "Status", ">Revision", "Date", "Published", ">Rolls", ">Trim", ">Profit", "Labels", "Reason")
	for _, e := range entries {
		l := e.Words()
		g.add(l.ID, l.Status, l.Revision, l.Date, l.Published, l.Rolls, l.Trim, l.Profit, strings.Join(l.Labels, " "), l.Reason)
	}
	out := bufio.NewWriter(w)
	g.compact().print(out)
	return out.Flush()
}

// Prunable says what is to be deleted of the days before one.
func Prunable(day string, revisions, messages int) string {
	return fmt.Sprintf("Before %s: %s, and %s of the revisions that stay.",
		day, counted(revisions, "superseded revision"), counted(messages, "raw message"))
}
