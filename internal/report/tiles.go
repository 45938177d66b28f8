package report

import (
	"strconv"

	"github.com/deckle/deckle/internal/manual"
	"github.com/deckle/deckle/trim"
)

const (
	profitTitle = "Profit"
	trimTitle   = "Trim"
)

// tile is a headline figure.
type tile struct{ Title, Value, Unit, Note string }

// workTiles gives the raw rolls, changes and trim of a plan, or of one machine's part in it.
func workTiles(b *trim.Batch, p *trim.Plan) (rolls, changes, loss tile) {
	pieces := 0
	use := totalUse(b, p.Patterns)
	for _, made := range p.Production {
		pieces += made.Quantity
	}
	rolls = tile{"Raw rolls", strconv.Itoa(p.Rolls), "", "into " + counted(pieces, "product roll")}
	changes = tile{"Changes", strconv.Itoa(p.Changes), "", counted(len(p.Patterns), "pattern")}
	if p.KnifeMoves > 0 {
		changes.Note += ", " + counted(p.KnifeMoves, "knife move")
	}
	loss = tile{trimTitle, rounded(p.TrimPercent, 3), "%", lossAmount(b, use)}
	if b.Material() != trim.ByWidth {
		loss.Note += " of " + materialAmount(b, use.Material)
	}
	return rolls, changes, loss
}

// tiles leads with material and trim where there are no prices. How good the plan
// is, they leave to the verdict.
func (r Result) tiles() []tile {
	rolls, changes, loss := workTiles(r.Batch, r.Plan)
	if r.goal().priced() {
		return []tile{rolls, changes, loss, {profitTitle, amount(r.Plan.Profit), plain(r.currency()), ""}}
	}
	material := tile{materialTitle, shownMaterial(r.Batch, totalUse(r.Batch, r.Plan.Patterns).Material), materialUnit(r.Batch), ""}
	return []tile{material, loss, rolls, changes}
}

func (l cuttingList) tiles(b *trim.Batch) []tile {
	rolls, changes, loss := workTiles(b, l.plan)
	start, finish := l.times()
	if finish.IsZero() {
		return []tile{rolls, changes, loss}
	}
	return []tile{rolls, changes, loss, {"Finish", timeOfDay(finish, start), "", duration(l.load().Float64()) + " from " + dayAndTime(start)}}
}

// meter is a trim percentage as a bar, whose Length is a percentage of the longest.
type meter struct {
	Title, Value, Class string
	Length              px
}

// meters counts remnants and what is short as trim, so that they flatter neither side.
func (r Result) meters() []meter {
	if r.Manual == nil || r.Manual.TrimPercent == nil || r.Plan.Rolls == 0 {
		return nil
	}
	ours := r.Plan.TrimPercent + manual.RemnantPercent(r.Batch, r.Plan) + r.Manual.PointsShort(r.Batch, r.Plan)
	theirs := *r.Manual.TrimPercent + r.Manual.RemnantPercent
	title := "By hand"
	if r.Manual.Source == manual.Assumed {
		title = "Baseline"
	}
	const tiny = 1e-9 // to divide by, where neither has any trim
	longest := max(ours, theirs, tiny)
	return []meter{
		{"Deckle", percent(ours), "ours", px(100 * ours / longest)},
		{title, percent(theirs), "theirs", px(100 * theirs / longest)},
	}
}
