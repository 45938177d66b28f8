package report

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/deckle/deckle/internal/manual"
)

// Receipt says what an import of manual figures did.
func Receipt(w io.Writer, r manual.Receipt) error {
	const (
		mostWaiting = 5
		mostFlagged = 20
	)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Manual figures for %s: %d new, %d replaced, %d unchanged.\n",
		counted(r.Added+r.Replaced+r.Unchanged, "batch"), r.Added, r.Replaced, r.Unchanged)
	if len(r.Waiting) > 0 {
		fmt.Fprintf(out, "Kept for %s with no plan yet: %s.\n", counted(len(r.Waiting), "batch"), plain(firstFew(r.Waiting, mostWaiting)))
	}
	if len(r.Flagged) > 0 {
		fmt.Fprintf(out, "Kept, but left out of the profit comparison: %s.\n", counted(len(r.Flagged), "manual plan"))
	}
	for i, flag := range r.Flagged {
		if i == mostFlagged {
			fmt.Fprintln(out, "  The rest are in deckle.trim_comparison, under manual_fault.")
			break
		}
		fmt.Fprintf(out, "  %s: %s\n", plain(flag.BatchID), plain(flag.Fault))
	}
	return out.Flush()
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
