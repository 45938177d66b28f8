package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// Style fits text to where it is shown. The zero value suits a file or a pipe.
type Style struct {
	Colour  bool
	Columns int
}

const (
	indent = "     " // past a pattern's number

	// The terminal's codes for a type and for colours.
	bold  = "1"
	red   = "1;31"
	green = "1;32"
	amber = "1;33"
)

// barColours are pale backgrounds of the 256-colour palette, for black text.
var barColours = []int{153, 223, 151, 218, 229, 183, 159, 216, 194, 147, 187, 181}

func (s Style) width() int {
	const (
		inFile    = 100
		narrowest = 40  // in which a bar still shows its pieces
		widest    = 120 // beyond which a line is hard to follow
	)
	if s.Columns == 0 {
		return inFile
	}
	return min(max(s.Columns-1, narrowest), widest) // some terminals wrap a line that fills the last column
}

func (s Style) paint(code, text string) string {
	if !s.Colour {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// wrap prints words after a prefix, breaking lines only between them.
func (s Style) wrap(w io.Writer, prefix string, words []string) {
	line := prefix
	used := columns(prefix)
	for i, word := range words {
		switch {
		case i == 0:
		case used+1+columns(word) > s.width():
			fmt.Fprintln(w, line)
			used = columns(prefix)
			line = strings.Repeat(" ", used)
		default:
			word = " " + word
		}
		line += word
		used += columns(word)
	}
	fmt.Fprintln(w, line)
}

// Text writes the cutting list, or the reason why there is none.
func Text(w io.Writer, r Result, style Style) error {
	out := bufio.NewWriter(w)
	title := append([]string{style.paint(bold, "Batch "+r.name())}, r.particulars()...)
	fmt.Fprintf(out, "%s\n\n", strings.Join(title, " · "))
	if r.hasPlan() {
		lists := r.cuttingLists()
		printLists(out, r, lists, style)
		orders, times := r.orders()
		for _, g := range []*grid{orders, times, r.machines(lists), r.remnantGrid(), r.accounts(), r.alternatives()} {
			if g != nil {
				g.print(out)
				fmt.Fprintln(out)
			}
		}
		printSummary(out, r, style)
	} else {
		fmt.Fprintln(out, style.paint(red, r.verdict()))
	}
	for _, line := range r.reasons() {
		fmt.Fprintln(out, line)
	}
	if line := r.solver(); line != "" {
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}

// printSummary comes last, so that it is what a terminal still shows of a long list.
func printSummary(w io.Writer, r Result, style Style) {
	fmt.Fprintln(w, style.paint(bold, r.headline()))
	tone := amber
	if r.tone() == trim.Optimal {
		tone = green
	}
	fmt.Fprintln(w, style.paint(tone, r.verdict()))
	for _, line := range r.warnings() {
		fmt.Fprintln(w, style.paint(red, line))
	}
	for _, line := range slices.Concat(r.notes(), r.comparison(onCommandLine)) {
		fmt.Fprintln(w, line)
	}
	if note := r.alternativesNote(); note != "" {
		fmt.Fprintln(w, note)
	}
}

func printLists(w io.Writer, r Result, lists []cuttingList, style Style) {
	if len(r.Plan.Patterns) == 0 {
		fmt.Fprint(w, "Cut nothing.\n\n")
		return
	}
	scale := float64(style.width()-len(indent)-1) / float64(widestOf(lists))
	for _, list := range lists {
		if list.machine.ID != "" && len(list.runs) > 0 {
			fmt.Fprintf(w, "%s · %s\n\n", style.paint(bold, "Machine "+plain(list.machine.ID)), strings.Join(list.particulars(), " · "))
		}
		for _, run := range list.runs {
			printRun(w, run, list.period(run), scale, style)
		}
	}
	if r.Plan.KnifeMoves > 0 {
		fmt.Fprint(w, indent+"* marks a knife that moves.\n\n")
	}
}

func printRun(w io.Writer, run run, period string, scale float64, style Style) {
	facts := append([]string{style.paint(bold, run.rawRolls()) + " of " + run.stockName()}, run.particulars()...)
	facts = append(facts, fmt.Sprintf("trim %s (%s)", run.Trim, percent(run.trimPercent())), run.endLoss(), period)
	if run.Follows && !run.Change {
		facts = append(facts, "same setting")
	}
	if run.Locked {
		facts = append(facts, style.paint(amber, "locked"))
	}
	if run.Done {
		facts = append(facts, style.paint(green, "already cut"))
	}
	fmt.Fprintf(w, "%3d  %s\n", run.Number, strings.Join(withoutEmpty(facts), ", "))
	fmt.Fprintf(w, "%s%s\n", indent, textBar(run, scale, style))
	pieces := run.pieceList()
	for i := 1; i < len(pieces); i++ {
		pieces[i] = "+ " + pieces[i]
	}
	style.wrap(w, indent, pieces)
	if len(run.knives) > 0 {
		style.wrap(w, indent+"knives at ", run.knifeList())
	}
	fmt.Fprintln(w)
}

// textBar draws a run to scale. Pieces too thin to tell apart share one box.
func textBar(r run, scale float64, style Style) string {
	var bar strings.Builder
	column := func(at trim.Width) int { return int(math.Round(float64(at) * scale)) }
	drawn := column(r.Blocks[0].Start)
	bar.WriteString(strings.Repeat("░", drawn))
	for _, b := range r.Blocks {
		boxes := b.Count
		label := b.Width.String()
		if b.Count > 1 && column(b.Width) <= len(label)+1 {
			boxes = 1
			label = fmt.Sprintf("%d×%s", b.Count, b.Width)
		}
		for i := 1; i <= boxes; i++ {
			end := column(b.End - (b.End-b.Start)/trim.Width(boxes)*trim.Width(boxes-i))
			if end > drawn {
				colour := fmt.Sprintf("30;48;5;%d", barColours[max(b.Index, 0)%len(barColours)])
				bar.WriteString(style.paint(colour, "│"+centred(label, end-drawn-1, " ")))
				drawn = end
			}
		}
	}
	if end := column(r.keptFrom + r.Remnant); r.Remnant > 0 && end > drawn {
		label := " keep " + r.Remnant.String() + " "
		bar.WriteString("│" + centred(label, end-drawn-1, "·"))
		drawn = end
	}
	bar.WriteString("│")
	bar.WriteString(strings.Repeat("░", max(column(r.Width)-drawn, 0)))
	return bar.String()
}

func centred(label string, cells int, fill string) string {
	spare := cells - columns(label)
	if spare < 0 {
		return strings.Repeat(fill, cells)
	}
	return strings.Repeat(fill, spare/2) + label + strings.Repeat(fill, spare-spare/2)
}
