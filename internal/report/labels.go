package report

import (
	"fmt"
	"io"
	"iter"

	"github.com/deckle/deckle/trim"
)

const (
	labelsOnSheet = 14 // two by seven, each 99.1 × 38.1 mm

	// LabelsOnPage is how many a browser still lays out and prints in a few seconds.
	LabelsOnPage = 100 * labelsOnSheet
	// mostLabels keeps a file of them to some tens of megabytes.
	mostLabels = 50_000
)

// LabelChoice says which product rolls of a plan get a label. The zero value chooses all that are still to be cut.
type LabelChoice struct {
	Machine string // only this one's
	Pattern int    // only those of the pattern at this position, cut or not, as a label may have to be replaced
	Skip    int    // leave out the first so many
}

// Labels writes a self-contained page with a label for each product roll and remnant that is still to be cut.
func Labels(w io.Writer, results []Result) error {
	var runs []labelledRun
	for _, r := range withPlans(results) {
		runs = append(runs, r.labelledRuns(LabelChoice{})...)
	}
	total := countLabels(runs)
	if total > mostLabels {
		return fmt.Errorf("%d rolls are more than the %d that a file of labels holds; "+
			"the operator's screen prints them set by set", total, mostLabels)
	}
	return labelPage{Total: total, Last: total}.write(w, results, runs)
}

// SomeLabels writes at most LabelsOnPage of a plan's labels. If there are more, the page links to the address next.
func SomeLabels(w io.Writer, r Result, choice LabelChoice, next string) error {
	runs := r.labelledRuns(choice)
	total := countLabels(runs)
	page := labelPage{Total: total, skip: min(choice.Skip, total)}
	page.Last = min(page.skip+LabelsOnPage, total)
	if page.Last < total {
		page.Next = next
	}
	return page.write(w, []Result{r}, runs)
}

// labelPage holds a stretch of the labels that were chosen.
type labelPage struct {
	Title       string
	Warnings    []string
	Total, Last int
	skip        int
	Next        string
	Sheets      iter.Seq[[]rollLabel]
}

// First counts from 1, as Last does.
func (p labelPage) First() int { return p.skip + 1 }

func (p labelPage) write(w io.Writer, results []Result, runs []labelledRun) error {
	p.Title = titleOf("Roll labels", "Roll labels", results)
	for _, r := range withPlans(results) {
		p.Warnings = append(p.Warnings, r.cautions()...)
	}
	p.Sheets = func(yield func([]rollLabel) bool) {
		maker := labelMaker{runs: runs, symbols: map[string]*symbol{}}
		for first := p.skip; first < p.Last; first += labelsOnSheet {
			if !yield(maker.labels(first, min(first+labelsOnSheet, p.Last))) {
				return
			}
		}
	}
	return writePage(w, "labels.html", p)
}

// labelledRun is a run whose product rolls get labels.
type labelledRun struct {
	run
	batch   *trim.Batch
	machine string  // its name
	strip   remnant // that each raw roll leaves, if any
}

func (r Result) labelledRuns(choice LabelChoice) []labelledRun {
	if !r.hasPlan() {
		return nil
	}
	strips := map[remnantKind]remnant{}
	for _, strip := range r.remnants() {
		strips[strip.remnantKind] = strip
	}
	var chosen []labelledRun
	for _, list := range r.cuttingLists() {
		if choice.Machine != "" && choice.Machine != list.machine.ID {
			continue
		}
		for _, run := range list.runs {
			if choice.Pattern == 0 && !run.Done || choice.Pattern > 0 && choice.Pattern == run.Position {
				chosen = append(chosen, labelledRun{run, r.Batch, MachineName(r.Batch, run.Machine), strips[run.remnantKind()]})
			}
		}
	}
	return chosen
}

// productRolls is how many one raw roll gives.
func (r run) productRolls() (rolls int) {
	for _, b := range r.Blocks {
		rolls += b.Count * b.lane.Rolls
	}
	return rolls
}

// labelsEach is how many one raw roll needs.
func (r labelledRun) labelsEach() int {
	if r.strip.strips > 0 {
		return r.productRolls() + 1
	}
	return r.productRolls()
}

func countLabels(runs []labelledRun) (labels int) {
	for _, r := range runs {
		labels += r.Rolls * r.labelsEach()
	}
	return labels
}

// rollLabel is what is stuck on one product roll, or on a remnant.
type rollLabel struct {
	Order, Customer string
	Width           string   // with its unit
	Size            []string // its length, weight and group, where they are known
	Origin          []string // where in the plan it is cut
	Code            *symbol  // the order's id, or the remnant's
}

// labelMaker finds a label by arithmetic, so that a page far into a huge plan costs no more than the first.
type labelMaker struct {
	runs    []labelledRun
	passed  int                // labels of the runs that were taken off the front of runs
	symbols map[string]*symbol // by what they encode
}

// labels returns those from first up to end, counted from 0. Calls must ascend.
func (m *labelMaker) labels(first, end int) []rollLabel {
	labels := make([]rollLabel, 0, end-first)
	for index := first; index < end; index++ {
		for index >= m.passed+countLabels(m.runs[:1]) {
			m.passed += countLabels(m.runs[:1])
			m.runs = m.runs[1:]
		}
		labels = append(labels, m.label(m.runs[0], index-m.passed))
	}
	return labels
}

// label goes through a run raw roll by raw roll, and through each from left to right.
func (m *labelMaker) label(r labelledRun, index int) rollLabel {
	place := fmt.Sprintf("pattern %d, %s %d", r.Number, r.rawRollNoun(), r.rollsBefore+index/r.labelsEach()+1)
	origin := func(place string) []string { return withoutEmpty([]string{brief(r.batch.ID), brief(r.machine), place}) }
	index %= r.labelsEach()
	if index == r.productRolls() {
		return rollLabel{
			Order:    "Remnant",
			Customer: brief(r.strip.id),
			Width:    r.Remnant.String() + " " + r.batch.Unit,
			Size:     withoutEmpty([]string{sizeIn(r.strip.lengthM, trim.InMetres), sizeIn(r.strip.weightKg, trim.InKilograms), brief(r.group)}),
			Origin:   origin(place),
			Code:     m.symbol(r.strip.id),
		}
	}
	b, lane := r.laneOf(index)
	return rollLabel{
		Order:    brief(b.Order),
		Customer: brief(b.order.Customer),
		Width:    b.Width.String() + " " + r.batch.Unit,
		Size:     rollSize(r.batch.Lane(r.stock, b.order), b.order),
		Origin:   origin(fmt.Sprintf("%s, lane %d", place, lane)),
		Code:     m.symbol(b.Order),
	}
}

func (m *labelMaker) symbol(text string) *symbol {
	if _, known := m.symbols[text]; !known {
		m.symbols[text] = newSymbol(text)
	}
	return m.symbols[text]
}

// laneOf finds one of a raw roll's product rolls. Lanes count from 1.
func (r run) laneOf(index int) (_ block, lane int) {
	blocks := r.Blocks
	for index >= blocks[0].Count*blocks[0].lane.Rolls {
		index -= blocks[0].Count * blocks[0].lane.Rolls
		lane += blocks[0].Count
		blocks = blocks[1:]
	}
	return blocks[0], lane + index/blocks[0].lane.Rolls + 1
}

// rollSize describes one product roll of a lane, besides its width.
func rollSize(lane trim.Lane, order trim.Order) []string {
	each := func(amount trim.Decimal, measure trim.Measure) string {
		return sizeIn(amount.Div(whole(lane.Rolls), trim.Places), measure)
	}
	return withoutEmpty([]string{each(lane.Metres, trim.InMetres), each(lane.Kilograms, trim.InKilograms), brief(order.Group)})
}
