package planner

import (
	"cmp"
	"context"
	"net/http"
	"strings"

	"github.com/deckle/deckle/internal/amend"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/web"
)

// draftAction is what a button on a draft's page does, once all that the form
// says is stored. It returns the address to go to, or none for the draft's.
type draftAction func(d desk.Service, f form, draft *desk.Draft) (next string, err error)

// draftActions are mounted under /drafts/{key}/.
var draftActions = map[string]draftAction{
	"check":               checkDraft,
	"plan":                planDraft,
	"forget-corrections":  withPick(desk.Service.ForgetCorrections),
	"remove-stock":        withPick(desk.Service.RemoveStock),
	"remove-machine-file": withPick(desk.Service.RemoveMachineFile),
	"remove-export":       withPick(desk.Service.RemoveExport),
	"reload-machine":      withPick(desk.Service.ReloadMachine),
	"keep-unlisted":       withPick(desk.Service.KeepUnlisted),
	"open": func(_ desk.Service, f form, draft *desk.Draft) (string, error) {
		return draftURL(draft.Key) + "?" + f.request.URL.Query().Encode(), nil
	},
	"leave-out-row": withRow(desk.Service.Mend),
	"unmend-row":    withRow(desk.Service.Unmend),
	"remove-item":   withItem(amend.Amendment{Removed: true}),
	"keep-item":     withItem(amend.Amendment{Kept: true}),
	"save-machine": func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		return "", d.SaveMachine(f.request.Context(), draft, strings.TrimSpace(f.text("machine-name")))
	},
	"delete-machine": func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		return "", d.DeleteMachine(f.request.Context(), draft)
	},
}

func draftURL(key string) string { return "/drafts/" + key }

// onDraft stores the form first, so that nothing typed is lost if the action is refused.
func (p planner) onDraft(action draftAction) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		draft, err := p.desk.Draft(r.Context(), r.PathValue("key"))
		if err != nil {
			return err
		}
		update, err := readDraftUpdate(form{r})
		if err != nil {
			return err
		}
		if err := p.desk.UpdateDraft(r.Context(), draft, update); err != nil {
			return err
		}
		next, err := action(p.desk, form{r}, draft)
		if err != nil {
			return err
		}
		return goTo(w, r, cmp.Or(next, draftURL(draft.Key)))
	}
}

func readDraftUpdate(f form) (update desk.DraftUpdate, err error) {
	update.Stock, err = f.file("stock-list")
	if err != nil {
		return update, err
	}
	update.MachineFile, err = f.file("machine-file")
	if err != nil {
		return update, err
	}
	update.Export, err = f.file("orders")
	if err != nil {
		return update, err
	}
	if answer := desk.Quantities(f.text("quantities")); answer == desk.Totals || answer == desk.Left {
		update.Quantities = answer
	}
	if f.has("all-cut") {
		update.AllCut = new(f.text("all-cut") == "yes")
	}
	update.Item, update.Texts = f.item()
	update.Mends = f.mends()
	update.Name = strings.TrimSpace(f.text("name"))
	update.Date = f.text("date")
	update.Seconds = max(f.number("seconds"), 0) // or else the usual
	update.Choices = f.choices()
	return update, nil
}

// checkDraft is at the form's address. A button that has its own says so, and comes here only by an outdated script.
func checkDraft(d desk.Service, f form, draft *desk.Draft) (string, error) {
	if f.has("own-address") {
		return "", errOutdatedScript
	}
	return pickMachine(d, f, draft)
}

// pickMachine heeds the menu of saved machines, which has no button of its own.
func pickMachine(d desk.Service, f form, draft *desk.Draft) (string, error) {
	if !f.has("machine") {
		return "", nil
	}
	return "", d.PickMachine(f.request.Context(), draft, f.text("machine"))
}

func withPick(operation func(desk.Service, context.Context, *desk.Draft) error) draftAction {
	return func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		if err := operation(d, f.request.Context(), draft); err != nil {
			return "", err
		}
		return pickMachine(d, f, draft)
	}
}

func withRow(operation func(desk.Service, context.Context, *desk.Draft, desk.Mend) error) draftAction {
	return func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		return "", operation(d, f.request.Context(), draft, mendIn(f.request.URL.Query()))
	}
}

func withItem(amendment amend.Amendment) draftAction {
	return func(d desk.Service, f form, draft *desk.Draft) (string, error) {
		ofItem := amendment
		ofItem.Item = itemIn(f.request.URL.Query())
		return "", d.Amend(f.request.Context(), draft, ofItem)
	}
}

func planDraft(d desk.Service, f form, draft *desk.Draft) (string, error) {
	if _, err := pickMachine(d, f, draft); err != nil {
		return "", err
	}
	batchIDs, err := d.PlanDraft(f.request.Context(), draft, desk.PlanOptions{Reviewed: f.text("reviewed")})
	switch {
	case err != nil:
		return "", err
	case len(batchIDs) > 1:
		return "/#recent", nil
	}
	return web.BatchURL(batchIDs[0]), nil
}
