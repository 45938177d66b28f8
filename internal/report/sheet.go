package report

import (
	"embed"
	"html/template"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

//go:embed templates
var templateFiles embed.FS

// pages is parsed on first use, since most runs of the program draw nothing.
var pages = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"counted": counted, "colour": orderColour,
		"brief": func(name string) string { return shorten(plain(name), longestCell) },
	}).ParseFS(templateFiles, "templates/*"))
})

// HTML writes a self-contained page with a cutting sheet for each result.
func HTML(w io.Writer, results []Result) error {
	page := struct {
		Title  string
		Sheets []sheet
	}{Title: "Cutting sheets"}
	for _, r := range results {
		page.Sheets = append(page.Sheets, newSheet(r))
	}
	if len(results) == 1 {
		page.Title = "Cutting sheet: " + results[0].name()
	}
	return pages().ExecuteTemplate(w, "sheet.html", page)
}

type sheet struct {
	Name, Unit       string
	Particulars      []string
	Status           trim.Status
	Verdict, Solver  string
	Reasons          []string
	Tiles            []tile
	Warnings         []string
	Note             string
	Runs             []sheetRun
	Knives           bool
	Orders, Accounts *grid
	Comparison       []string
	Meters           []meter
	SideBySide       []sidePlan
}

// tile is a headline figure.
type tile struct{ Title, Value, Unit, Note string }

// meter is a trim percentage as a bar, whose Length is a percentage of the longest.
type meter struct {
	Title, Value, Class string
	Length              px
}

type sheetRun struct {
	run
	StockName, TrimShare string
	Moves                int
	Drawing              *drawing
	KnifeList            []string
	Late                 map[string]bool
}

type sidePlan struct {
	Title, Summary string
	Runs           []sheetRun
}

func newSheet(r Result) sheet {
	s := sheet{
		Name: r.name(), Particulars: r.particulars(), Status: r.Plan.Status,
		Verdict: r.verdict(), Reasons: r.reasons(), Solver: r.solver(),
	}
	if !r.hasPlan() {
		return s
	}
	s.Unit, s.Tiles, s.Warnings, s.Note = r.Batch.Unit, r.tiles(), r.warnings(), r.priceNote()
	s.Orders, s.Accounts, s.Comparison, s.Meters = r.orders(), r.accounts(), r.comparison(), r.meters()
	late := map[string]bool{}
	for i, o := range r.orderLines() {
		s.Orders.Rows[i].Swatch, late[o.ID] = orderColour(i), o.late()
	}
	runs := layOut(r.Batch, r.Plan.Patterns)
	s.Runs = drawRuns(runs, widest(runs), pageWidth, 34)
	for i := range s.Runs {
		s.Runs[i].Late = late
		s.Knives = s.Knives || len(runs[i].Cuts) > 0
	}
	if r.Manual != nil && r.Manual.Plan != nil {
		s.SideBySide = sideBySide(r)
	}
	return s
}

func drawRuns(runs []run, full trim.Width, width, height px) []sheetRun {
	drawn := make([]sheetRun, len(runs))
	for i, r := range runs {
		drawn[i] = sheetRun{
			run: r, StockName: r.stockName(), TrimShare: percent(r.trimPercent()),
			Drawing: draw(r, full, width, height), KnifeList: r.knifeList(),
		}
		for _, c := range r.Cuts {
			if c.Moved {
				drawn[i].Moves++
			}
		}
	}
	return drawn
}

// sideBySide draws our plan and the manual one to one scale.
func sideBySide(r Result) []sidePlan {
	side := func(title string, p *trim.Plan, runs []run, full trim.Width) sidePlan {
		for i := range runs {
			runs[i].Cuts = nil
		}
		summary := []string{counted(p.Rolls, "roll"), counted(p.Changes, "change"), "trim " + percent(p.TrimPercent)}
		return sidePlan{title, strings.Join(summary, ", "), drawRuns(runs, full, pageWidth*0.36, 20)}
	}
	ours, theirs := layOut(r.Batch, r.Plan.Patterns), layOut(r.Batch, r.Manual.Plan.Patterns)
	full := max(widest(ours), widest(theirs))
	return []sidePlan{side("Deckle", r.Plan, ours, full), side("By hand", r.Manual.Plan, theirs, full)}
}

func (r Result) tiles() []tile {
	p := r.Plan
	pieces := 0
	for _, made := range p.Production {
		pieces += made.Quantity
	}
	changes := counted(len(p.Patterns), "pattern")
	if p.KnifeMoves > 0 {
		changes += ", " + counted(p.KnifeMoves, "knife move")
	}
	proof := "not proved the best"
	if p.Status == trim.Optimal {
		proof = "proved optimal"
	} else if p.Gap != nil {
		proof = "gap " + gapPercent(*p.Gap)
	}
	return []tile{
		{"Raw rolls", strconv.Itoa(p.Rolls), "", "into " + counted(pieces, "product roll")},
		{"Changes", strconv.Itoa(p.Changes), "", changes},
		{"Trim", rounded(p.TrimPercent, 3), "%", r.trimAmount()},
		{"Profit", amount(p.Profit), plain(r.currency()), proof},
	}
}

func (r Result) meters() []meter {
	if r.Manual == nil || r.Manual.TrimPercent == nil || r.Plan.Rolls == 0 {
		return nil
	}
	ours, theirs, title := r.Plan.TrimPercent, *r.Manual.TrimPercent, "By hand"
	if r.Manual.Source == manual.Assumed {
		title = "Baseline"
	}
	longest := max(ours, theirs, 1e-9)
	return []meter{
		{"Deckle", percent(ours), "ours", px(100 * ours / longest)},
		{title, percent(theirs), "theirs", px(100 * theirs / longest)},
	}
}
