package planner_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

// layPlan puts a valid plan of so many patterns, each of seven pieces, on the desk.
func layPlan(v visitor, id string, count int) {
	var orders []string
	var patterns []trim.Pattern
	for i := range count {
		orders = append(orders, fmt.Sprintf(`{"id": "o%d", "width": %d, "min": 1, "max": 1000}`, i, 500+i))
		patterns = append(patterns, trim.Pattern{Stock: "jumbo", Rolls: 2, Knives: []trim.Width{0}, Pieces: []trim.Piece{
			{Order: fmt.Sprint("o", i), Count: 3}, {Order: fmt.Sprint("o", (i+1)%count), Count: 2}, {Order: fmt.Sprint("o", (i+2)%count), Count: 2},
		}})
	}
	const batch = `{"id": %q, "stock": [{"id": "jumbo", "width": 5000}], "orders": [%s]}`
	v.lay(fmt.Sprintf(batch, id, strings.Join(orders, ",")), patterns...)
}

// BenchmarkEdit times one edit: pricing, storing and checking it, and the page
// that shows it. In Chromium it lasts from the click to the new page's layout.
func BenchmarkEdit(b *testing.B) {
	v := newVisitor(b)
	for _, patterns := range []int{20, 200} {
		id := strconv.Itoa(patterns)
		layPlan(v, id, patterns)
		b.Run("server/"+id, func(b *testing.B) {
			query := v.query(id)
			for i := 0; b.Loop(); i++ {
				page := v.page(v.follow(v.post("/batch/pattern/change"+query, "pattern", "5", "rolls", strconv.Itoa(3+i%2))))
				query = actionQuery.FindStringSubmatch(page)[1]
				b.ReportMetric(float64(len(page))/1024, "KiB/page")
			}
		})
		b.Run("chromium/"+id, func(b *testing.B) {
			browser := v.Browser(webtest.Token)
			browser.Open("/batch?id=" + id)
			for b.Loop() {
				webtest.Eval[bool](browser, "(document.querySelector('#lock-0').click(), true)")
				const laidOut = "document.body.ariaBusy === 'false' && document.body.offsetHeight > 0"
				for !webtest.Eval[bool](browser, laidOut) { //nolint:revive // each look is a round trip
				}
			}
		})
	}
}
