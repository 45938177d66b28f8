package report

import (
	"bufio"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// HTML writes a self-contained page with a cutting sheet for each result. Sheets
// and their drawings are made as they are written, so memory does not grow with the page.
func HTML(w io.Writer, results []Result) error {
	page := struct {
		Title  string
		Sheets iter.Seq[sheet]
	}{"Cutting sheets", mapped(results, newSheet)}
	if len(results) == 1 {
		page.Title = "Cutting sheet: " + results[0].name()
	}
	out := bufio.NewWriter(w)
	if err := pages().ExecuteTemplate(out, "sheet.html", page); err != nil {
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

// sheet is the planner's page. Without machines it is the operator's too.
type sheet struct {
	masthead
	Status            trim.Status
	Verdict, Solver   string
	Reasons, Warnings []string
	Comparison        []string
	Meters            []meter

	Runs     *drawnList
	Machines *grid
	Pages    []machinePage

	Alternatives *grid
	TradeOffs    []*plot

	Goal                              string
	Orders, Times, Remnants, Accounts *grid
	SideBySide                        []sidePlan
}

// machinePage is what the operator of one machine gets.
type machinePage struct {
	masthead
	Warning string
	Runs    *drawnList
	Orders  *grid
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
}

type sidePlan struct {
	Title, Summary string
	Runs           iter.Seq[drawnRun]
}

func newSheet(r Result) sheet {
	s := sheet{
		masthead: masthead{Kind: "Cutting sheet", Name: r.name(), Particulars: r.particulars()},
		Status:   r.Plan.Status,
		Verdict:  r.verdict(),
		Reasons:  r.plainReasons(),
		Solver:   r.solver(),
	}
	if !r.hasPlan() {
		return s
	}
	if r.Chosen > 0 {
		s.Status = trim.Feasible
	}
	lists := r.cuttingLists()
	s.Tiles = r.tiles()
	s.Warnings = r.warnings()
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
			s.Runs = r.drawList(list, r.name())
			s.Particulars = withoutEmpty(append(s.Particulars, list.currentSetting()))
		default:
			s.Kind = "Plan"
			s.Pages = append(s.Pages, r.machinePage(list))
		}
	}
	if r.Manual != nil && r.Manual.Plan != nil {
		s.SideBySide = sideBySide(r)
	}
	return s
}

func (r Result) machinePage(list cuttingList) machinePage {
	facts := append([]string{"batch " + shorten(r.name(), longestCell)}, r.particulars()...)
	if r.Chosen > 0 {
		facts = append(facts, r.proof())
	}
	return machinePage{
		masthead: masthead{
			Kind:        "Cutting sheet · machine",
			Name:        plain(list.machine.ID),
			Particulars: withoutEmpty(append(facts, list.currentSetting())),
			Tiles:       list.tiles(r.Batch),
		},
		Warning: r.supersession(),
		Runs:    r.drawList(list, list.machine.ID),
		Orders:  list.orders(r.Batch),
	}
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
			r.knives = nil
			return drawRun(r, full, barWidth, barHeight)
		})}
	}
	return []sidePlan{side("Deckle", r.Plan, ours), side("By hand", r.Manual.Plan, theirs)}
}
