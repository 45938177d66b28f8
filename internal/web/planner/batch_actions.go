package planner

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/web"
	"github.com/deckle/deckle/trim"
)

// batchAction is what a button on a batch's page does. It returns the pattern
// whose editor stays open, or desk.NoPattern.
type batchAction func(d desk.Service, r *http.Request, seen desk.Version) (open int, err error)

// batchActions are mounted under /batch/.
var batchActions = map[string]batchAction{
	"stop":          withoutForm(desk.Service.Stop),
	"undo":          withoutForm(desk.Service.Undo),
	"redo":          withoutForm(desk.Service.Redo),
	"accept":        withoutForm(desk.Service.Accept),
	"plan-again":    withoutForm(desk.Service.PlanAgain),
	"search-longer": withoutForm(desk.Service.SearchLonger),
	"find-remedies": withoutForm(desk.Service.FindRemedies),
	"apply-remedy":  withNumber("remedy", desk.Service.ApplyRemedy),
	"restore":       withNumber("revision", desk.Service.Restore),
	"take":          withNumber("alternative", desk.Service.TakeAlternative),

	"pattern/change": changePattern,
	"pattern/add": inEditor(func(f form) desk.AddPattern {
		return desk.AddPattern{Order: f.text("order"), Machine: f.text("machine")}
	}),
	"pattern/earlier": inEditor(func(f form) desk.MovePattern { return desk.MovePattern{Pattern: f.pattern()} }),
	"pattern/later":   inEditor(func(f form) desk.MovePattern { return desk.MovePattern{Pattern: f.pattern(), Later: true} }),
	"pattern/delete":  inList(func(f form) desk.DeletePattern { return desk.DeletePattern{Pattern: f.pattern()} }),
	"pattern/lock":    inList(func(f form) desk.Lock { return desk.Lock{Pattern: f.pattern()} }),
	"pattern/unlock":  inList(func(f form) desk.Unlock { return desk.Unlock{Pattern: f.pattern()} }),
	"pattern/cut":     markCut,
	"pattern/not-cut": takeBack,

	"piece/add": inEditor(func(f form) desk.AddPiece {
		return desk.AddPiece{Pattern: f.pattern(), Order: f.text("order")}
	}),
	"piece/repeat": inEditor(func(f form) desk.RepeatPiece {
		return desk.RepeatPiece{Pattern: f.pattern(), Piece: f.number("piece")}
	}),
	"piece/remove": inEditor(func(f form) desk.RemovePiece {
		return desk.RemovePiece{Pattern: f.pattern(), Piece: f.number("piece")}
	}),
}

// onBatch runs an action, and returns to the page of patterns that it came from.
func (p planner) onBatch(action batchAction) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		query := r.URL.Query()
		seen := parseVersion(query.Get("id"), query.Get("seen"))
		open, err := action(p.desk, r, seen)
		if err != nil {
			return err
		}
		address := web.BatchURL(seen.BatchID)
		if at, err := strconv.Atoi(query.Get("at")); err == nil {
			address += fmt.Sprint("&at=", at)
		}
		if open != desk.NoPattern {
			address += fmt.Sprintf("&edit=%d#pattern-%[1]d", open)
		}
		return goTo(w, r, address)
	}
}

const versionFormat = "%d-%d"

func formatVersion(v desk.Version) string { return fmt.Sprintf(versionFormat, v.Step, v.Revision) }

// parseVersion gives, for a text that is none, a version that no batch has.
func parseVersion(batchID, text string) desk.Version {
	v := desk.Version{BatchID: batchID}
	if _, err := fmt.Sscanf(text, versionFormat, &v.Step, &v.Revision); err != nil {
		v.Step = noNumber
	}
	return v
}

func withoutForm(operation func(desk.Service, context.Context, desk.Version) error) batchAction {
	return func(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
		return desk.NoPattern, operation(d, r.Context(), seen)
	}
}

func withNumber(field string, operation func(desk.Service, context.Context, desk.Version, int) error) batchAction {
	return func(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
		return desk.NoPattern, operation(d, r.Context(), seen, form{r}.number(field))
	}
}

// inEditor makes an edit, and leaves its pattern open for the next.
func inEditor[E desk.Edit](read func(form) E) batchAction {
	return func(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
		return edit(d, form{r}, seen, read(form{r}))
	}
}

// inList makes an edit, and leaves no pattern open.
func inList[E desk.Edit](read func(form) E) batchAction {
	return func(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
		_, err := edit(d, form{r}, seen, read(form{r}))
		return desk.NoPattern, err
	}
}

// edit makes some edits in one step. From a pattern's editor, what is typed in its fields comes first.
func edit(d desk.Service, f form, seen desk.Version, edits ...desk.Edit) (int, error) {
	if len(edits) == 0 || f.has("editing") {
		change, err := readChange(f)
		if err != nil {
			return desk.NoPattern, err
		}
		edits = slices.Insert(edits, 0, desk.Edit(change))
	}
	return d.Edit(f.request.Context(), seen, edits...)
}

func changePattern(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
	return edit(d, form{r}, seen)
}

func readChange(f form) (desk.ChangePattern, error) {
	change := desk.ChangePattern{Pattern: f.pattern(), Rolls: f.number("rolls"), Stock: f.text("stock"), Machine: f.text("machine")}
	if f.has("remnant") {
		change.Remnant = new(trim.Width)
		if err := json.Unmarshal([]byte(cmp.Or(f.text("remnant"), "0")), change.Remnant); err != nil {
			return change, refuse("The remnant must be a width, or 0 for none.")
		}
	}
	return change, nil
}
