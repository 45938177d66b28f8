package planner_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/internal/web/webtest"
	"github.com/deckle/deckle/trim"
)

func (v visitor) planFile(id, path, seconds string) {
	v.t.Helper()
	text, err := os.ReadFile(path)
	webtest.Must(v.t, err)
	v.follow(v.post(v.draft(string(text))+"/plan", "name", id, "seconds", seconds))
}

// Whatever is pressed, the page can be shown, and what is accepted is a valid plan.
func TestRandomEditsOfOrderBooks(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	random := rand.New(rand.NewPCG(1, 2))
	actions := []string{
		"pattern/lock", "pattern/unlock", "pattern/cut", "pattern/cut", "pattern/not-cut", "pattern/delete", "pattern/change",
		"pattern/earlier", "pattern/later", "piece/repeat", "piece/remove", "take", "undo", "undo", "redo",
		"accept", "accept", "restore",
	}
	// Each of these has a first plan at once, even under the race detector.
	for _, book := range []string{"mixed-1", "machines-1", "replan-1", "remnants-1", "sets-1", "multiples-1", "coils-2"} {
		v.planFile(book, "../../../examples/cases/books/"+book+".json", "3")
		v.await(book, "Not accepted yet")
		v.do(book, "accept")
		for range 30 {
			action := actions[random.IntN(len(actions))]
			reply := v.try(book, action, "pattern", strconv.Itoa(random.IntN(3)), "rolls", strconv.Itoa(1+random.IntN(4)),
				"cut", "1", "piece", "0", "alternative", "1", "revision", "1")
			if reply.Status == http.StatusBadRequest {
				webtest.Eventually(t, "any search to end", func() bool { return !v.state(book).Step.Solving }) // accepting may start one
				continue
			}
			address, _, _ := strings.Cut(v.follow(reply), "#")
			page := v.page(address)
			if broken := strings.Contains(page, "cannot be cut as it is"); broken && strings.Contains(page, "roved optimal") {
				t.Fatalf("%s: after %q a broken plan is called optimal", book, action)
			}
			stored := v.stored(book)
			webtest.Must(t, trim.Check(stored.Batch, stored.Plan))
		}
	}
}

func TestAPlanWithNoPatternCanBeShown(t *testing.T) {
	v := newVisitor(t)
	v.lay(fmt.Sprintf(twoOrders, "p"), run(1, 2, "A"))
	v.do("p", "pattern/delete", "pattern", "0")
	v.want(v.Send(http.MethodGet, web.BatchURL("p")+"&edit=0", ""), http.StatusOK, "Nothing is cut")
}
