package report

import (
	"bufio"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/deckle/deckle/trim"
)

// HTML writes a self-contained page with a cutting sheet for each result. Sheets
// and their drawings are made as they are written, so memory does not grow with the page.
func HTML(w io.Writer, results []Result) error {
	page := struct {
		Title  string
		Sheets iter.Seq[sheet]
	}{titleOf("Cutting sheet", "Cutting sheets", results), mapped(results, newSheet)}
	return writePage(w, "sheet.html", page)
}

func titleOf(one, several string, results []Result) string {
	if len(results) == 1 {
		return one + ": " + results[0].name()
	}
	return several
}

func writePage[Page any](w io.Writer, template string, page Page) error {
	out := bufio.NewWriter(w)
	if err := pages().ExecuteTemplate(out, template, page); err != nil {
		return err
	}
	return out.Flush()
}

func mapped[From, To any](items []From, convert func(From) To) iter.Seq[To] {
	return func(yield func(To) bool) {
		for _, item := range items {
			if !yield(convert(item)) {
				return
			}
		}
	}
}

// masthead is the top of a printed page.
type masthead struct {
	Kind, Name  string
	Particulars []string
	Tiles       []tile
}

// sheet is the planner's page. With machines, each one's runs are on a page of its own.
type sheet struct {
	masthead
	Status            trim.Status
	Verdict, Solver   string
	Reasons, Warnings []string
	Notes             []string
	Comparison        []string
	Meters            []meter

	Work     *workList
	Machines *grid
	Pages    []machinePage

	Alternatives *grid
	TradeOffs    []*plot

	Goal                              string
	Orders, Times, Remnants, Accounts *grid
	SideBySide                        []sidePlan
}

// drawnList is a cutting list on paper.
type drawnList struct {
	Name, Unit       string
	Knives, Remnants bool // there are some, for the legend to explain
	Runs             iter.Seq[drawnRun]
}

// drawnRun is one pattern of a drawnList.
type drawnRun struct {
	trim.Pattern
	Number  int // on its machine
	Blocks  []block
	Follows bool // a known setting is on the knives before it
	Change  bool // and that is another

	RawRolls, StockName, TrimShare, EndLoss, Period string

	Particulars, KnifeList []string
	Moves                  int
	Drawing                *drawing
	Late                   map[string]bool
	Done                   bool // it has been cut
	CutBefore              int  // raw rolls of its pattern that have been cut, and are not among its own
	Positions              []knifePosition
}

type knifePosition struct {
	At    trim.Width
	Moved bool
}

// Planned is the raw rolls of its whole pattern.
func (r drawnRun) Planned() int { return r.CutBefore + r.Rolls }

// Boxes labels the boxes to tick: one for each raw roll, or for each stretch of a long run.
func (r drawnRun) Boxes() (labels []string) {
	const (
		mostBoxes = 50 // two rows of them
		growth    = 10
	)
	stretch := 1
	for r.Rolls > stretch*mostBoxes {
		stretch *= growth
	}
	for cut := 0; cut < r.Rolls; cut += stretch {
		labels = append(labels, strconv.Itoa(r.CutBefore+min(cut+stretch, r.Rolls)))
	}
	return labels
}

type sidePlan struct {
	Title, Summary string
	Runs           iter.Seq[drawnRun]
}

func newSheet(r Result) sheet {
	s := sheet{
		masthead: masthead{Kind: "Cutting sheet", Name: r.name(), Particulars: r.particulars()},
		Status:   r.tone(),
		Verdict:  r.verdict(),
		Reasons:  r.plainReasons(),
		Solver:   r.solver(),
	}
	if !r.hasPlan() {
		return s
	}
	lists := r.cuttingLists()
	s.Tiles = r.tiles()
	s.Warnings = r.warnings()
	s.Notes = r.notes()
	s.Comparison = r.comparison(onPage)
	s.Meters = r.meters()
	s.Machines = r.machines(lists)
	s.Alternatives = r.alternatives()
	s.TradeOffs = r.tradeOffs()
	s.Orders, s.Times = r.orders()
	s.Goal = r.goal().title
	s.Remnants = r.remnantGrid()
	s.Accounts = r.accounts()
	for _, list := range lists {
		switch {
		case len(list.runs) == 0:
		case list.machine.ID == "":
			s.Work = r.workList(list, r.name())
			s.Particulars = withoutEmpty(append(s.Particulars, list.currentSetting()))
		default:
			s.Kind = "Plan"
			page := r.machinePage(list)
			page.Tiles = list.tiles(r.Batch)
			s.Pages = append(s.Pages, page)
		}
	}
	if r.Manual != nil && r.Manual.Plan != nil {
		s.SideBySide = sideBySide(r)
	}
	return s
}

func (r Result) drawList(list cuttingList, name string) *drawnList {
	const barHeight = 34 // room for a width over a name
	late := map[string]bool{}
	full := widest(list.runs)
	for _, edited := range list.runs { // a planner may have put in more than fits
		full = max(full, edited.keptFrom-r.Batch.Kerf+edited.Remnant)
	}
	for _, o := range r.orderLines() {
		late[o.order.ID] = o.late()
	}
	return &drawnList{
		Name:     name,
		Unit:     r.Batch.Unit,
		Knives:   slices.ContainsFunc(list.runs, func(r run) bool { return len(r.knives) > 0 }),
		Remnants: slices.ContainsFunc(list.runs, func(r run) bool { return r.Remnant > 0 }),
		Runs: mapped(list.runs, func(r run) drawnRun {
			drawn := drawRun(r, full, pageWidth, barHeight)
			drawn.Late = late
			drawn.Period = list.period(r)
			return drawn
		}),
	}
}

func drawRun(r run, full trim.Width, width, height px) drawnRun {
	drawn := drawnRun{
		Pattern:     r.Pattern,
		Number:      r.Number,
		Done:        r.Done,
		CutBefore:   r.rollsBefore,
		Blocks:      r.Blocks,
		Follows:     r.Follows,
		Change:      r.Change,
		RawRolls:    r.rawRolls(),
		StockName:   r.stockName(),
		TrimShare:   percent(r.trimPercent()),
		EndLoss:     r.endLoss(),
		Particulars: r.particulars(),
		KnifeList:   r.knifeList(),
		Drawing:     draw(r, full, width, height),
	}
	for _, knife := range r.knives {
		drawn.Positions = append(drawn.Positions, knifePosition{knife.at, knife.moved})
		if knife.moved {
			drawn.Moves++
		}
	}
	return drawn
}

// sideBySide draws our plan and the manual one to one scale.
func sideBySide(r Result) []sidePlan {
	const (
		barWidth  = pageWidth * 0.36 // two fit side by side, with their figures
		barHeight = 20               // room for a width alone
	)
	ours := layOut(r.Batch, r.Plan.Patterns)
	theirs := layOut(r.Batch, r.Manual.Plan.Patterns)
	full := max(widest(ours), widest(theirs))
	side := func(title string, p *trim.Plan, runs []run) sidePlan {
		summary := []string{counted(p.Rolls, "roll"), counted(p.Changes, "change"), "trim " + percent(p.TrimPercent)}
		return sidePlan{title, strings.Join(summary, ", "), mapped(runs, func(r run) drawnRun {
			return drawRun(r, full, barWidth, barHeight)
		})}
	}
	return []sidePlan{side("Deckle", r.Plan, ours), side("By hand", r.Manual.Plan, theirs)}
}
