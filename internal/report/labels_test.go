package report

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"
	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/oned"
	"github.com/makiuchi-d/gozxing/qrcode"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/trim"
)

func labelsOf(results ...Result) func(io.Writer) error {
	return func(w io.Writer) error { return Labels(w, results) }
}

var labelPattern = regexp.MustCompile(`(?s)<p class="order.*?><bdi>(.*?)</bdi>.*?(pattern \d+, \w+ \d+(?:, lane \d+)?)`)

// placesOf lists each label's order and where it is cut.
func placesOf(page string) (places []string) {
	for _, match := range labelPattern.FindAllStringSubmatch(page, -1) {
		places = append(places, match[1]+": "+match[2])
	}
	return places
}

func TestLabelsAreForTheRollsThatAreLeft(t *testing.T) {
	want := []string{
		"A: pattern 1, roll 4, lane 1", "A: pattern 1, roll 4, lane 2", "B: pattern 1, roll 4, lane 3",
		"C: pattern 2, roll 1, lane 1", "C: pattern 2, roll 1, lane 2", "C: pattern 2, roll 1, lane 3", "C: pattern 2, roll 1, lane 4",
	}
	if diff := cmp.Diff(want, placesOf(rendered(t, labelsOf(underWay(t), infeasible())))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	again := rendered(t, func(w io.Writer) error { return SomeLabels(w, underWay(t), LabelChoice{Pattern: 3}, "") })
	if got := placesOf(again); len(got) != 5 {
		t.Errorf("the labels of a pattern that is cut: %v", got)
	}
}

func TestEachProductRollGetsOneLabel(t *testing.T) {
	for _, r := range []Result{shift(t), coils(t), threePatterns(t)} {
		got := map[string]int{}
		for _, place := range placesOf(rendered(t, labelsOf(r))) {
			order, _, _ := strings.Cut(place, ":")
			got[order]++
		}
		for _, made := range r.Plan.Production {
			if got[made.Order] != made.Quantity {
				t.Errorf("%s: %d labels for %d rolls", made.Order, got[made.Order], made.Quantity)
			}
		}
	}
}

func TestEachRemnantGetsALabel(t *testing.T) {
	r := coils(t)
	kept := r.remnants()
	if len(kept) == 0 {
		t.Fatal("the plan keeps no remnant")
	}
	page := rendered(t, labelsOf(r))
	list := rendered(t, func(w io.Writer) error { return StockList(w, []Result{r}) })
	for _, strip := range kept {
		expectWords(t, list, strip.id+",")
		expectWords(t, page, "<bdi>Remnant</bdi>", strip.width.String()+" mm", sizeIn(strip.weightKg, trim.InKilograms))
		if got := strings.Count(page, newSymbol(strip.id).Path); got != strip.strips {
			t.Errorf("%s: %d labels for %d strips", strip.id, got, strip.strips)
		}
	}
}

func TestAHugePlansLabelsComePageByPage(t *testing.T) {
	b := decoded(t, `{"id": "huge", "stock": [{"id": "s", "width": 1000}], "orders": [{"id": "A", "width": 480, "min": 4000002}]}`)
	r := planned(t, b, 0, pattern("s", 2_000_001, "A", "A"))
	if err := Labels(io.Discard, []Result{r}); err == nil {
		t.Error("four million labels went into one file")
	}
	from := func(skip int) string {
		return rendered(t, func(w io.Writer) error { return SomeLabels(w, r, LabelChoice{Skip: skip}, "/next") })
	}
	expectWords(t, from(0), "Labels 1 to 1400 of 4000002", `href="/next"`)
	last := from(4_000_001)
	if diff := cmp.Diff([]string{"A: pattern 1, roll 2000001, lane 2"}, placesOf(last)); diff != "" || strings.Contains(last, "/next") {
		t.Errorf("the last page links on, or (-want +got):\n%s", diff)
	}
	expectWords(t, from(5_000_000), "No roll is left")
}

// The labels are scanned as Chromium draws them, at 300 dpi, by another library than the one that made them.
func TestBarcodesScan(t *testing.T) {
	bars := oned.NewCode128Reader()
	square := qrcode.NewQRCodeReader()
	cases := []struct {
		id      string
		scanner gozxing.Reader
	}{
		{"SO-2026-8201", bars}, {"007", bars}, {`<b>"a&b"</b> /1`, bars}, {strings.Repeat("W", 25), bars},
		{strings.Repeat("W", 26), square}, {"Müller-Ø12", square}, {"王子製紙の注文番号その一", square}, {"ñ1", square},
		{"tab\there", square}, {strings.Repeat("long-", 40), square}, {strings.Repeat("W", 2000), nil},
	}
	b := decoded(t, `{"id": "monday", "labels": {"machine": "Winder 2"}, "web": {"length_m": 6000, "grammage_gsm": 80},
		"stock": [{"id": "s", "width": 5000}], "orders": [{"width": 1, "min": 0}]}`)
	b.Orders = nil
	var ids []string
	for i, c := range cases {
		customer := []string{"Box plant North", hostileNames[5], ""}[i%3]
		b.Orders = append(b.Orders, trim.Order{ID: c.id, Width: 412_500_000, Max: 1, Customer: customer})
		ids = append(ids, c.id)
	}
	tab := localtest.Browser(t)
	found, sheets := view(tab, t, labelsOf(planned(t, b, 0, pattern("s", 1, ids...))))
	expectWords(t, found.Text, "Box plant North", "412.5 mm", "6000 m · 198 kg", "Winder 2", "too long for a barcode")
	if sheets != 1 {
		t.Errorf("%d sheets, want 1", sheets)
	}
	must(t, chromedp.Do(tab, chromedp.EmulateViewport(900, 1400, chromedp.EmulateScale(300.0/96))))
	for i, c := range cases {
		if c.scanner == nil {
			continue
		}
		picture, err := chromedp.Run(tab, chromedp.Screenshot(chromedp.CSS(fmt.Sprintf(".roll-label:nth-child(%d)", i+1))))
		must(t, err)
		if *keep != "" {
			must(t, os.WriteFile(filepath.Join(*keep, fmt.Sprintf("label-%d.png", i)), picture, 0o600))
		}
		if got, err := scan(c.scanner, picture); got != c.id {
			t.Errorf("%q is scanned as %q (%v)", c.id, got, err)
		}
	}
}

func scan(scanner gozxing.Reader, picture []byte) (string, error) {
	image, err := png.Decode(bytes.NewReader(picture))
	if err != nil {
		return "", err
	}
	bitmap, err := gozxing.NewBinaryBitmapFromImage(image)
	if err != nil {
		return "", err
	}
	result, err := scanner.Decode(bitmap, nil)
	if err != nil {
		return "", err
	}
	return result.GetText(), nil
}

func TestLabelsFillSheetsOfFourteen(t *testing.T) {
	r := shift(t) // 42 product rolls
	if _, sheets := view(localtest.Browser(t), t, labelsOf(r)); sheets != 3 {
		t.Errorf("%d sheets, want 3", sheets)
	}
}
