package report

import (
	"bytes"
	"context"
	_ "embed"
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/manual"
)

var keep = flag.String("keep", "", "a folder in which to keep each page as HTML, PNG and PDF, to look at")

//go:embed testdata/inspect.js
var inspectScript string

// inspection is what inspect.js finds on a page.
type inspection struct {
	Text    string
	Runs    int
	Columns int
	Shares  []float64 // of the first roll, taken by each of its pieces
	Faults  []string
}

// view opens a page on a screen and on paper, fails on any fault of its layout,
// and returns what it holds and how many sheets of A4 it takes.
func view(tab context.Context, t *testing.T, render func(io.Writer) error) (found inspection, sheets int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(tab, 3*time.Minute)
	defer cancel()
	var page bytes.Buffer
	must(t, render(&page))
	path := filepath.Join(t.TempDir(), "page")
	if *keep != "" {
		path = filepath.Join(*keep, filepath.Base(t.Name()))
	}
	must(t, os.WriteFile(path+".html", page.Bytes(), 0o600))
	must(t, chromedp.Do(ctx, chromedp.Navigate("file://"+path+".html")))

	for _, medium := range []struct {
		name  string
		width int64
	}{{"print", pageWidth}, {"screen", 1100}} {
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: medium.name})
		must(t, err)
		must(t, chromedp.Do(ctx, chromedp.EmulateViewport(medium.width, 900)))
		found, err = chromedp.Run(ctx, chromedp.Evaluate[inspection](inspectScript))
		must(t, err)
		for _, fault := range found.Faults {
			t.Errorf("%s: %s", medium.name, fault)
		}
	}
	_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{})
	must(t, err)
	pdf, err := chromedp.Run(ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize()))
	must(t, err)
	if !regexp.MustCompile(`/MediaBox \[0 0 59[45][.\d]* 84[12]`).Match(pdf) {
		t.Error("the paper is not A4")
	}
	if *keep != "" {
		picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		must(t, err)
		must(t, os.WriteFile(path+".png", picture, 0o600))
		must(t, os.WriteFile(path+".pdf", pdf, 0o600))
	}
	return found, len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1))
}

func TestPagesInChromium(t *testing.T) {
	tab := localtest.Browser(t)
	sheetOf := func(results ...Result) func(io.Writer) error {
		return func(w io.Writer) error { return HTML(w, results) }
	}
	reportOf := func(s *manual.Study) func(io.Writer) error {
		return func(w io.Writer) error { return StudyHTML(w, s) }
	}
	for _, c := range []struct {
		name                  string
		render                func(io.Writer) error
		runs, columns, sheets int // sheets at most
		says                  []string
	}{
		{"three", sheetOf(threePatterns(t)), 3, 0, 2, []string{
			"Proved optimal", "1 late order: C by 40 min", "Beside the manual plan", "move 4 of 5",
		}},
		{"sixty", sheetOf(sixtyPatterns(t)), 60, 0, 12, []string{"the best earns at most 12000 more", "By hand: trim 4.5 %"}},
		{"awkward", sheetOf(awkward(t)), 3, 0, 5, append([]string{`\x1b[2Jwipe\r\nline`, "1200 × 4"}, hostileNames[:3]...)},
		{"several", sheetOf(infeasible(), threePatterns(t)), 3, 0, 3, []string{"Two more of it make a plan possible.", "pm2-0601"}},
		{"coils", sheetOf(coils(t)), 2, 0, 1, []string{"H-533 (1250) · 8150 kg", "7102 by 601.4 kg", "Remnants", "Tube mill"}},
		{"machines", sheetOf(shift(t)), 4, 0, 3, []string{"3 sets", "locked", "6 of 8", "2 Jun 00:40", "ends left over"}},
		{"alternatives", sheetOf(chosen(t, withAlternatives(t, 5, 3, 2, 0), 2)), 3, 0, 2, []string{"Alternative 2", "Profit, EUR"}},
		{"ten-alternatives", sheetOf(chosen(t, withAlternatives(t, 45, 43, 42, 41, 30, 20, 4, 3, 2, 1, 0), 9)), 2, 0, 3, []string{"0 (best)"}},
		{"unpriced", sheetOf(unpriced(t, "")), 1, 0, 1, []string{"no plan uses less material"}},
		{"year", reportOf(monthsOf(12)), 0, 21, 2, append([]string{"On 200 batches"}, hostileNames[:3]...)},
		{"five-years", reportOf(monthsOf(60)), 0, 117, 4, []string{"2030-12"}},
		{"shift", reportOf(shiftStudy()), 0, 3, 2, []string{"15 trim + 5 for short orders", "Winder 2"}},
		{"uncompared", reportOf(monthsOf(1)), 0, 1, 2, []string{"No plan has a manual figure"}},
		{"empty", reportOf(&manual.Study{Step: manual.Month}), 0, 0, 1, []string{"No plan is stored"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			found, sheets := view(tab, t, c.render)
			if found.Runs != c.runs || found.Columns != c.columns || sheets < 1 || sheets > c.sheets {
				t.Errorf("%d runs and %d columns on %d sheets, want %d and %d on at most %d",
					found.Runs, found.Columns, sheets, c.runs, c.columns, c.sheets)
			}
			for _, words := range c.says {
				if !strings.Contains(found.Text, words) {
					t.Errorf("the page does not say %q", words)
				}
			}
			if c.name == "machines" && sheets != 3 {
				t.Errorf("%d sheets, want one for the planner and one for each working machine", sheets)
			}
			if c.name == "three" {
				expectClose(t, found.Shares, 1330.0/3600, 1330.0/3600, 900.0/3600)
			}
		})
	}
}

func expectClose(t *testing.T, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return max(a-b, b-a) < 0.002 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
