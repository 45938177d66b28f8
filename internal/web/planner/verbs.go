package planner

import (
	"net/http"
	"strings"

	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/web"
)

// Pages of earlier releases post every action to the page's own address, with a
// verb in the field "do". One may still be open, so each verb leads to its action.

// errOutdatedScript answers such a page once its script has put in today's buttons, whose addresses it ignores.
var errOutdatedScript = web.Refuse(http.StatusConflict, "Deckle has been updated, so nothing was done. Reload this page, and try again.")

// batchVerbs also name the field for the number that follows some verbs, as in "take 2".
var batchVerbs = map[string]struct{ action, number string }{
	"stop":     {action: "stop"},
	"undo":     {action: "undo"},
	"accept":   {action: "accept"},
	"solve":    {action: "plan-again"},
	"longer":   {action: "search-longer"},
	"remedies": {action: "find-remedies"},
	"remedy":   {action: "apply-remedy", number: "remedy"},
	"restore":  {action: "restore", number: "revision"},
	"take":     {action: "take", number: "alternative"},
	"new":      {action: "pattern/add"},
	"set":      {action: "pattern/change"},
	"earlier":  {action: "pattern/earlier"},
	"later":    {action: "pattern/later"},
	"delete":   {action: "pattern/delete"},
	"lock":     {action: "pattern/lock"},
	"unlock":   {action: "pattern/unlock"},
	"cut":      {action: "pattern/cut"},
	"uncut":    {action: "pattern/not-cut"},
	"add":      {action: "piece/add"},
	"more":     {action: "piece/repeat", number: "piece"},
	"fewer":    {action: "piece/remove", number: "piece"},
}

// draftVerbs leaves out those that only store the form.
var draftVerbs = map[string]string{
	"plan":              "plan",
	"forget":            "forget-corrections",
	"drop-stock":        "remove-stock",
	"drop-machine-file": "remove-machine-file",
	"save-machine":      "save-machine",
	"delete-machine":    "delete-machine",
}

func (p planner) onBatchVerb(w http.ResponseWriter, r *http.Request) error {
	word, number, _ := strings.Cut(r.PostFormValue("do"), " ")
	verb, known := batchVerbs[word]
	switch {
	case word == "":
		return errOutdatedScript
	case !known:
		return refuse("That cannot be done to this plan.")
	case verb.number != "":
		r.PostForm.Set(verb.number, number)
	}
	return p.onBatch(batchActions[verb.action])(w, r)
}

func (p planner) onDraftVerb(w http.ResponseWriter, r *http.Request) error {
	return p.onDraft(func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		if action, known := draftVerbs[f.text("do")]; known {
			return draftActions[action](d, f, draft)
		}
		return pickMachine(d, f, draft)
	})(w, r)
}
