package planner_test

import (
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
	v.follow(v.post(v.follow(v.post("/drafts", "rows", string(text))), "name", id, "seconds", seconds, "do", "plan"))
}

// Whatever is pressed, the page can be shown, and what is accepted is a valid plan.
func TestRandomEditsOfOrderBooks(t *testing.T) {
	v := newVisitor(t)
	v.StartWorker()
	random := rand.New(rand.NewPCG(1, 2))
	verbs := []string{"lock", "unlock", "cut", "cut", "uncut", "delete", "set", "earlier", "later", "more 0", "fewer 0", "take 1", "undo", "undo", "accept", "accept", "restore 1"}
	// Each of these has a first plan at once, even under the race detector.
	for _, book := range []string{"mixed-1", "machines-1", "replan-1", "remnants-1", "sets-1", "multiples-1", "coils-2"} {
		v.planFile(book, "../../../examples/cases/books/"+book+".json", "3")
		v.await(book, "Not accepted yet")
		v.do(book, "accept")
		for range 30 {
			verb := verbs[random.IntN(len(verbs))]
			reply := v.post(v.action(book), "do", verb, "pattern", strconv.Itoa(random.IntN(3)), "cut", "1", "rolls", strconv.Itoa(1+random.IntN(4)))
			if reply.Status == http.StatusBadRequest {
				continue
			}
			address, _, _ := strings.Cut(v.follow(reply), "#")
			page := v.page(address)
			if broken := strings.Contains(page, "cannot be cut as it is"); broken && strings.Contains(page, "roved optimal") {
				t.Fatalf("%s: after %q a broken plan is called optimal", book, verb)
			}
			stored := v.stored(book)
			webtest.Must(t, trim.Check(stored.Batch, stored.Plan))
		}
		for strings.Contains(v.page(web.BatchURL(book)), `id="pattern-0"`) { // down to no pattern at all
			for _, verb := range []string{"uncut", "unlock", "delete"} {
				v.post(v.action(book), "do", verb, "pattern", "0")
			}
		}
		v.want(v.Send(http.MethodGet, web.BatchURL(book), ""), http.StatusOK, "Nothing is cut")
	}
}

func TestThePlanOfALostWorkerCanBeKept(t *testing.T) {
	v := newVisitor(t)
	kill := v.StartWorker()
	v.planFile("slow", slowBatch, "600")
	v.await("slow", "The best so far")
	kill()
	v.await("slow", "fallen silent")
	v.do("slow", "stop")
	v.do("slow", "accept")
	if plan := v.stored("slow").Plan; len(plan.Patterns[0].Knives) == 0 {
		t.Error("the plan was not put in cutting order")
	}
}
