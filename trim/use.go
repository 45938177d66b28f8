package trim

// sharePlaces is how finely a share of a raw roll is kept: no decimal holds it
// exactly, and this is far finer than a plan's trim_percent shows.
const sharePlaces = 24

// Use says where raw material goes. Material that is neither Lost nor Kept is delivered.
type Use struct {
	RawRoll
	Lost         Decimal // of Material: the trim, and the ends that no product roll fills
	Kept         Decimal // of Material: the remnant
	LostKg       Decimal // 0 where the weight is unknown
	KeptKg       Decimal
	RemnantValue Decimal
}

// Uses returns the use of one raw roll of each pattern, and the total over all
// their rolls. It fails where Price does.
func Uses(b *Batch, patterns []Pattern) (each []Use, total Use, err error) {
	x := newIndex(b)
	runs, err := x.runs(patterns)
	if err != nil {
		return nil, Use{}, err
	}
	each = make([]Use, len(runs))
	for i := range runs {
		each[i] = x.use(&runs[i])
		total.add(each[i], runs[i].Rolls)
	}
	return each, total, nil
}

// TrimPercent returns the share of the material that is lost.
func (u Use) TrimPercent() float64 { return ratio(u.Lost.Times(100), u.Material) }

func (u *Use) add(roll Use, rolls int) {
	u.addPriced(roll, rolls)
	accrue(&u.LengthM, roll.LengthM, rolls)
	accrue(&u.WeightKg, roll.WeightKg, rolls)
	accrue(&u.Kept, roll.Kept, rolls)
	accrue(&u.KeptKg, roll.KeptKg, rolls)
}

// addPriced adds only what a plan states, since a solver prices each plan that it finds.
func (u *Use) addPriced(roll Use, rolls int) {
	accrue(&u.Material, roll.Material, rolls)
	accrue(&u.Cost, roll.Cost, rolls)
	accrue(&u.Lost, roll.Lost, rolls)
	accrue(&u.LostKg, roll.LostKg, rolls)
	accrue(&u.RemnantValue, roll.RemnantValue, rolls)
}

func accrue(total *Decimal, each Decimal, times int) {
	if !each.IsZero() {
		*total = total.Add(each.Times(times))
	}
}

func (x *index) use(r *run) Use {
	stock := &x.batch.Stock[r.stock]
	use := Use{RawRoll: x.gauge.rawRoll(stock, r.raw, x.material)}
	width := stock.Width.Decimal()
	// share returns the part of a raw roll's total that a strip of its full length has.
	share := func(total, strip Decimal) Decimal {
		if total.IsZero() || strip.IsZero() {
			return Decimal{}
		}
		return total.Mul(strip).Div(width, sharePlaces)
	}
	lost := r.lostWidth()
	kept := r.Remnant.Decimal()
	use.LostKg = share(use.WeightKg, lost)
	use.KeptKg = share(use.WeightKg, kept)
	switch x.material {
	case ByWidth:
		use.Lost = lost
		use.Kept = kept
	case ByWeight:
		use.Lost = use.LostKg
		use.Kept = use.KeptKg
	case ByArea:
		use.Lost = share(use.Material, lost)
		use.Kept = share(use.Material, kept)
	}
	if rule := x.batch.Remnant; rule != nil && r.Remnant > 0 {
		use.RemnantValue.value, _ = rule.Worth.Mul(use.Cost).Mul(kept).value.QuoRem(width.value, Places)
	}
	return use
}

// lostWidth returns the trim, plus the lanes' unused ends as a strip of the raw roll's length.
func (r *run) lostWidth() Decimal {
	var ends Decimal
	for i, lane := range r.lanes {
		if lane.end > 0 {
			ends = ends.Add((r.Pieces[i].Width * Width(r.Pieces[i].Count)).Decimal().Mul(fromMillionths(lane.end)))
		}
	}
	if ends.IsZero() {
		return r.Trim.Decimal()
	}
	return r.Trim.Decimal().Add(ends.Div(fromMillionths(r.raw.length), sharePlaces))
}
