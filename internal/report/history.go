package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/internal/message"
)

// How many batches a receipt names, so that it fits a screen.
const (
	mostWaiting = 5
	mostFlagged = 20
)

// Receipt writes what an import of manual figures did.
func Receipt(w io.Writer, r manual.Receipt) error {
	_, err := fmt.Fprintln(w, ReceiptMessage(r))
	return err
}

// ReceiptMessage says what an import of manual figures did, in a few lines.
func ReceiptMessage(r manual.Receipt) message.Message {
	lines := []message.Message{message.New("Manual figures for %s: %d new, %d replaced, %d unchanged.",
		counted(r.Added+r.Replaced+r.Unchanged, "batch"), r.Added, r.Replaced, r.Unchanged)}
	if len(r.Waiting) > 0 {
		names := plain(firstFew(r.Waiting, mostWaiting))
		lines = append(lines, message.New("Kept for %s with no plan yet: %s.", counted(len(r.Waiting), "batch"), names))
	}
	if len(r.Flagged) > 0 {
		lines = append(lines, message.New("Kept, but left out of the profit comparison: %s.", counted(len(r.Flagged), "manual plan")))
	}
	for _, flag := range r.Flagged[:min(len(r.Flagged), mostFlagged)] {
		lines = append(lines, message.New("  %s: %s", plain(flag.BatchID), plain(flag.Fault)))
	}
	if len(r.Flagged) > mostFlagged {
		rest := message.New("  The rest are in deckle.trim_comparison, under manual_fault.")
		lines = append(lines, rest.Plainly("  For the rest, the page of each batch says why."))
	}
	return message.Join("\n", lines...)
}

// Baselines lists baselines in a table.
func Baselines(w io.Writer, baselines []manual.Baseline) error {
	out := bufio.NewWriter(w)
	if len(baselines) == 0 {
		fmt.Fprintln(out, "There are no baselines.")
		return out.Flush()
	}
	g := newGrid(">Id", ">Trim", "Period", "Labels", ">Batches served")
	for _, b := range baselines {
		words := scopeWords(b.Scope)
		g.add(strconv.Itoa(b.ID), b.TrimPercent.String()+" %", words[0], strings.Join(words[1:], " "), strconv.Itoa(b.Batches))
	}
	g.compact().print(out)
	return out.Flush()
}

// Timeline lists what happened to a batch, with times in the given zone.
func Timeline(w io.Writer, events []manual.Event, zone *time.Location) error {
	out := bufio.NewWriter(w)
	g := newGrid("Time", "Who", ">Revision", "What", "Machine", "Stock", "Widths", ">Raw rolls", ">Trim")
	for _, e := range events {
		what := strings.Join(withoutEmpty([]string{e.Action, e.Status}), ": ")
		g.add(e.At.In(zone).Format("2006-01-02 15:04:05 MST"), plain(e.By), unlessZero(e.Revision), what,
			plain(e.Machine), plain(e.Stock), e.Widths, unlessZero(e.Rolls), fixed(e.TrimPercent, pointPlaces, "%"))
	}
	g.compact().print(out)
	return out.Flush()
}
