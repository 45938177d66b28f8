package planner

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/desk"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/store"
)

// shownEntries keeps a notice from pushing the patterns off the screen. The log has all of them.
const shownEntries = 3

// cutsView is what a plan's page says of the record of what has been cut.
type cutsView struct {
	InForce   *cuts.Progress // nil if no plan is
	CutRolls  int            // of the plan that is shown
	RollsLeft int
	tally     cuts.Tally
	Handover  cuts.Handover

	Mismatch string   // how that plan and the record disagree, if they do
	Urgent   string   // why the plan in force needs replacing, if the one shown can do that
	Lacking  []string // what is cut, and not in the plan that either is about
	Late     []string // what was cut to an older revision, and is in the plan in force all the same
	Raised   []string // what was changed in the batch, to allow for what is cut

	Entries      []entryView // the latest first
	OlderEntries int
}

type entryView struct {
	cuts.Entry
	What string
}

func newCutsView(state *desk.State) cutsView {
	v := cutsView{InForce: state.InForce, tally: state.Tally, Raised: state.Step.Notes}
	for i, rolls := range state.Tally.Cut {
		v.CutRolls += rolls
		v.RollsLeft += state.Step.Plan.Patterns[i].Rolls - rolls
	}
	switch {
	case len(state.Tally.Lacking) > 0:
		v.Mismatch = "Raw rolls have been cut that this plan lacks, so it would make them again."
		v.Lacking = listEntries(state.Tally.Lacking)
	case state.Tally.Undone > 0:
		v.Mismatch = fmt.Sprintf("This plan counts %s as cut, which the record has since taken back.", rawRolls(state.Tally.Undone))
	case state.InForce == nil:
	case len(state.InForce.Lacking) > 0:
		v.Urgent = fmt.Sprintf("Revision %d, which the floor works to, lacks raw rolls that have been cut.", state.InForce.Revision)
		v.Lacking = listEntries(state.InForce.Lacking)
	default:
		v.Late = listEntries(state.InForce.Late())
	}
	v.OlderEntries = max(len(state.Record)-longestLog, 0)
	for _, entry := range slices.Backward(state.Record[v.OlderEntries:]) {
		v.Entries = append(v.Entries, entryView{entry, describe(entry)})
	}
	return v
}

// IsInForce is false for a newer revision that has no plan, as the floor goes on with the last that had one.
func (v cutsView) IsInForce(revision store.RevisionHeading) bool {
	return v.InForce != nil && v.InForce.Revision == revision.Revision
}

// listEntries words the latest few.
func listEntries(entries []cuts.Entry) (lines []string) {
	earlier := max(len(entries)-shownEntries, 0)
	for _, entry := range slices.Backward(entries[earlier:]) {
		line := describe(entry)
		if entry.Revision > 0 {
			line += fmt.Sprint(", to revision ", entry.Revision)
		}
		if entry.By != "" {
			line += ", by " + entry.By
		}
		lines = append(lines, line+", "+when(entry.At))
	}
	if earlier > 0 {
		lines = append(lines, fmt.Sprintf("And %d earlier.", earlier))
	}
	return lines
}

// describe names an entry by its widths, as patterns are numbered anew in each revision.
func describe(entry cuts.Entry) string {
	pattern := entry.Pattern
	var pieces []string
	for _, piece := range pattern.Pieces {
		pieces = append(pieces, fmt.Sprintf("%d × %s", piece.Count, piece.Width))
	}
	text := " into " + strings.Join(pieces, " + ")
	if pattern.Machine != "" {
		text += " on " + pattern.Machine
	}
	if pattern.Rolls < 0 {
		return "Taken back: " + rawRolls(-pattern.Rolls) + text
	}
	return rawRolls(pattern.Rolls) + text
}

func rawRolls(count int) string {
	if count == 1 {
		return "1 raw roll"
	}
	return fmt.Sprint(count, " raw rolls")
}

func markCut(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
	f := form{r}
	return desk.NoPattern, d.Cut(r.Context(), seen, f.pattern(), f.number("cut"), false, tickKey(r))
}

// takeBack takes back all of a pattern, unless the form has a number.
func takeBack(d desk.Service, r *http.Request, seen desk.Version) (int, error) {
	f := form{r}
	rolls := 0
	if f.has("not-cut") {
		rolls = f.number("not-cut")
	}
	return desk.NoPattern, d.Cut(r.Context(), seen, f.pattern(), rolls, true, tickKey(r))
}

// tickKey is the same for a form that one person sends twice from one view of the plan and its record, so that counts once.
func tickKey(r *http.Request) string {
	return fmt.Sprintf("desk-%.12x", sha256.Sum256(fmt.Appendf(nil, "%q %q %q",
		people.From(r.Context()).Name, r.URL.Query().Encode(), r.PostForm.Encode())))
}
