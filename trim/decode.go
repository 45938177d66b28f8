package trim

import (
	"cmp"
	"strconv"
	"strings"
)

// Decode reads a batch from JSON in UTF-8 or UTF-16, fills in the defaults and
// validates it. ID and Date stay empty when absent, as their defaults depend on
// where the batch came from. The error is a *BatchError with every fault.
func Decode(data []byte) (*Batch, error) {
	raw, err := document(data)
	if err != nil {
		return nil, err
	}
	var found faults
	batch := decodeBatch(value{faults: &found, raw: raw}.object())
	batch.validate(&found)
	if err := found.err(); err != nil {
		return nil, err
	}
	return batch, nil
}

func decodeBatch(o *object) *Batch {
	defer o.close()
	b := &Batch{
		ID:       o.field("id").text(),
		Unit:     keyword(o.field("unit"), "mm"),
		Currency: o.field("currency").text(),
		Date:     strings.TrimSpace(o.field("date").text()),
		Labels:   decodeLabels(o.field("labels").object()),

		ChangeCost: o.field("change_cost").number(),
		TrimCost:   o.field("trim_cost").number(),
		Kerf:       o.field("kerf").width(),

		MaxWidthsPerPattern: o.field("max_widths_per_pattern").limit(),
		Narrow:              optional(o.field("narrow"), decodeNarrow),
		MinRun:              o.field("min_run").count(),
		MaxSettings:         o.field("max_settings").limit(),

		TimeLimitSeconds: decodeTimeLimit(o.field("time_limit_seconds")),
		GapLimit:         o.field("gap_limit").number().Float64(),
		Method:           Method(keyword(o.field("method"), string(Auto))),

		Web:      optional(o.field("web"), decodeWeb),
		Schedule: optional(o.field("schedule"), decodeSchedule),
	}
	for i, item := range o.field("stock").required().list(MaxStocks, "stocks") {
		b.Stock = append(b.Stock, decodeStock(item.required().object(), i))
	}
	for i, item := range o.field("orders").required().list(MaxOrders, "orders") {
		b.Orders = append(b.Orders, b.decodeOrder(item.required().object(), i))
	}
	b.Manual = optional(o.field("manual"), b.decodeManual)
	o.field("$schema") // for editors
	return b
}

func optional[T any](v value, decode func(*object) T) *T {
	if !v.given() {
		return nil
	}
	o := v.object()
	defer o.close()
	return new(decode(o))
}

func keyword(v value, absent string) string {
	return cmp.Or(strings.ToLower(strings.TrimSpace(v.text())), absent)
}

func decodeLabels(o *object) map[string]string {
	labels := map[string]string{}
	for _, key := range o.keys {
		if v := o.field(key); v.given() {
			labels[key] = v.text()
		}
	}
	if len(labels) == 0 {
		return nil
	}
	return labels
}

func decodeTimeLimit(v value) float64 {
	seconds := v.number()
	if v.given() && seconds.Sign() <= 0 {
		v.fail("must be above 0; leave it out for the default")
	}
	return seconds.Float64()
}

func decodeNarrow(o *object) Narrow {
	return Narrow{
		Below:         o.field("below").required().width(),
		MaxPerPattern: o.field("max_per_pattern").required().count(),
	}
}

func decodeWeb(o *object) Web {
	return Web{
		LengthM:     o.field("length_m").required().number(),
		GrammageGSM: o.field("grammage_gsm").required().number(),
	}
}

func decodeSchedule(o *object) Schedule {
	return Schedule{
		Start:            o.field("start").required().time(),
		MinutesPerRoll:   o.field("minutes_per_roll").required().number(),
		MinutesPerChange: o.field("minutes_per_change").number(),
	}
}

func decodeStock(o *object, index int) Stock {
	defer o.close()
	s := Stock{
		ID:        cmp.Or(o.field("id").text(), strconv.Itoa(index+1)),
		Width:     o.field("width").required().width(),
		EdgeTrim:  o.field("edge_trim").width(),
		MinUsed:   o.field("min_used").width(),
		MaxPieces: o.field("max_pieces").limit(),
	}
	s.MaxUsed, s.Cost = s.Width-2*s.EdgeTrim, max(s.Width, 0).Decimal()
	if v := o.field("max_used"); v.given() {
		s.MaxUsed = v.width()
	}
	if v := o.field("cost"); v.given() {
		s.Cost = v.number()
	}
	if v := o.field("available"); v.given() {
		s.Available = new(v.count())
	}
	return s
}

func (b *Batch) decodeOrder(o *object, index int) Order {
	defer o.close()
	order := Order{
		ID:       cmp.Or(o.field("id").text(), strconv.Itoa(index+1)),
		Width:    o.field("width").required().width(),
		Price:    o.field("price").number(),
		Discount: o.field("discount").number(),
		Due:      o.field("due").time(),
	}
	order.Min, order.Max = b.decodeQuantities(o, order.Width)
	return order
}

func (b *Batch) decodeQuantities(o *object, width Width) (least, most int) {
	minRolls, maxRolls := o.field("min"), o.field("max")
	minKg, maxKg := o.field("min_kg"), o.field("max_kg")
	if minRolls.given() && minKg.given() {
		minKg.fail("stands in place of min; give only one of them")
	}
	if maxRolls.given() && maxKg.given() {
		maxKg.fail("stands in place of max; give only one of them")
	}
	if minKg.given() {
		least, _ = b.rollsOf(minKg, width, true)
	} else {
		least = minRolls.required().count()
	}
	switch {
	case maxKg.given():
		most, known := b.rollsOf(maxKg, width, false)
		if known && most < least {
			weight, _ := b.Kilograms(width.Decimal())
			maxKg.fail("allows %d whole rolls of %s kg, but the minimum takes %d", most, weight.Round(3), least)
		}
		return least, max(least, most)
	case maxRolls.given():
		return least, maxRolls.count()
	}
	return least, least
}

// rollsOf converts a weight to whole rolls. It reports false where a fault,
// here or in the web or the width, leaves that number unknown.
func (b *Batch) rollsOf(v value, width Width, roundUp bool) (int, bool) {
	kilograms := v.number()
	each, hasWeb := b.Kilograms(width.Decimal())
	switch {
	case !hasWeb:
		v.fail(`needs "web", which gives a roll its weight`)
	case kilograms.Sign() < 0:
		v.fail(mustNotBeNegative)
	case each.Sign() <= 0:
	case kilograms.Cmp(each.Times(MaxPieces)) > 0:
		v.fail("is over the limit of %s pieces", grouped(MaxPieces))
	default:
		rolls, rest := kilograms.value.QuoRem(each.value, 0)
		if roundUp && !rest.IsZero() {
			return int(rolls.IntPart()) + 1, true
		}
		return int(rolls.IntPart()), true
	}
	return 0, false
}

// decodeManual keeps a plan that names unknown ids or breaks a rule: that is
// flagged where it is compared, and must not stop the batch from being solved.
func (b *Batch) decodeManual(o *object) Manual {
	var manual Manual
	if v := o.field("trim_percent"); v.given() {
		manual.TrimPercent = new(v.number())
	}
	if v := o.field("patterns"); v.given() {
		manual.Patterns = []Pattern{}
		index := newIndex(b)
		for _, item := range v.list(maxPatterns, "patterns") {
			manual.Patterns = append(manual.Patterns, decodePattern(item.required().object(), index))
		}
	}
	return manual
}

func decodePattern(o *object, index index) Pattern {
	defer o.close()
	pattern := Pattern{Rolls: o.field("rolls").required().count(), Pieces: []Piece{}}
	if stock := o.field("stock"); stock.given() || len(index.batch.Stock) != 1 {
		pattern.Stock = stock.required().text()
	} else {
		pattern.Stock = index.batch.Stock[0].ID
	}
	for _, item := range o.field("pieces").required().list(maxPatterns, "pieces") {
		pattern.Pieces = append(pattern.Pieces, decodePiece(item.required().object(), index))
	}
	// A pattern pasted from a plan has these; pricing works them out again.
	o.field("trim")
	o.field("knives")
	return pattern
}

func decodePiece(o *object, index index) Piece {
	defer o.close()
	piece := Piece{Order: o.field("order").required().text(), Count: 1}
	o.field("width") // as pasted from a plan; the order gives it
	if v := o.field("count"); v.given() {
		piece.Count = v.count()
	}
	if i, known := index.orders[piece.Order]; known {
		piece.Width = index.batch.Orders[i].Width
	}
	return piece
}
