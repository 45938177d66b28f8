package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/store"
)

// List writes a row for each batch.
func List(w io.Writer, entries []desk.Entry) error {
	g := newGrid("Batch", "Status", ">Revision", "Date", "Published", ">Rolls", ">Trim", ">Profit", "Labels", "Reason")
	for _, e := range entries {
		status, rolls, profit := string(e.Status), "", ""
		if e.Urgent {
			status += ", urgent"
		}
		if e.Rolls != nil && e.Profit != nil {
			rolls, profit = strconv.Itoa(*e.Rolls), money(e.Profit.Round(2), e.Currency)
		}
		reason := strings.Join(strings.Fields(e.Reason), " ")
		g.add(plain(e.BatchID), status, unlessZero(e.Revision), e.Date, clock(e.Published.Local()), rolls, fixed(e.TrimPercent, 3, "%"),
			profit, strings.Join(labelList(e.Labels), " "), plain(reason))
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
