package solvetest

import (
	"math"
	"slices"
	"strconv"

	"github.com/deckle/deckle/trim"
)

// money is exact to twelve places, a price times a width. It holds millions.
type money int64

const (
	moneyPlaces       = 2 * trim.Places
	unreached   money = math.MinInt64
)

func moneyOf(d trim.Decimal) money {
	units, err := strconv.ParseInt(d.Times(1e12).String(), 10, 64)
	if err != nil {
		panic("solvetest: the oracle cannot hold the amount " + d.String())
	}
	return money(units)
}

// Optimum returns the greatest profit of a small batch, or nil if it has no
// plan. It shares no code with the solvers and takes no shortcut of theirs: it
// lists every setting, and tries every run length on every stock, by dynamic
// programming over what has been produced, drawn and set up so far.
func Optimum(b *trim.Batch) *trim.Decimal {
	o := newOracle(b)
	best := o.table()
	best[0] = 0
	o.layers = [2]layer{{spent: o.table()}, {spent: o.table()}}
	o.eachSetting(nil, func(counts []int) { o.trySetting(best, counts) })

	profit := unreached
	for state, spent := range best {
		if spent == unreached {
			continue
		}
		if revenue := o.revenue(state); revenue != unreached {
			if state != 0 {
				revenue += moneyOf(b.ChangeCost) // the first setting is free
			}
			profit = max(profit, revenue+spent)
		}
	}
	if profit == unreached {
		return nil
	}
	optimum := trim.NewDecimal(int64(profit), moneyPlaces)
	return &optimum
}

// oracle numbers its states in mixed radix. The digits are the pieces made of
// each width, the rolls drawn from each stock, and the settings used; the last
// two stay 0 where the batch sets no limit.
type oracle struct {
	batch  *trim.Batch
	widths []trim.Width
	sales  [][]money // the most that each quantity of each width sells for
	most   []int     // of each digit
	layers [2]layer
}

func newOracle(b *trim.Batch) *oracle {
	o := &oracle{batch: b}
	for _, order := range b.Orders {
		w := slices.Index(o.widths, order.Width)
		if w < 0 {
			w = len(o.widths)
			o.widths, o.sales = append(o.widths, order.Width), append(o.sales, []money{0})
		}
		o.sales[w] = withOrder(o.sales[w], order)
	}
	for _, sales := range o.sales {
		o.most = append(o.most, len(sales)-1)
	}
	for _, stock := range b.Stock {
		o.most = append(o.most, 0)
		if stock.Available != nil {
			o.most[len(o.most)-1] = *stock.Available
		}
	}
	o.most = append(o.most, b.MaxSettings)
	return o
}

// withOrder tries every way to share a quantity between an order and those before it.
func withOrder(before []money, order trim.Order) []money {
	after := slices.Repeat([]money{unreached}, len(before)+order.Max)
	for own := order.Min; own <= order.Max; own++ {
		paid := moneyOf(order.Price.Times(own).Sub(order.Discount.Times(own - order.Min)))
		for others, revenue := range before {
			if revenue != unreached {
				after[own+others] = max(after[own+others], revenue+paid)
			}
		}
	}
	return after
}

func (o *oracle) states() int {
	states := 1
	for _, most := range o.most {
		states *= most + 1
	}
	return states
}

func (o *oracle) table() []money { return slices.Repeat([]money{unreached}, o.states()) }

func (o *oracle) revenue(state int) money {
	var total money
	for _, sales := range o.sales {
		revenue := sales[state%len(sales)]
		if revenue == unreached {
			return unreached
		}
		total, state = total+revenue, state/len(sales)
	}
	return total
}

func (o *oracle) eachSetting(counts []int, visit func([]int)) {
	if len(counts) == len(o.widths) {
		visit(counts)
		return
	}
	for count := range o.most[len(counts)] + 1 {
		o.eachSetting(append(counts, count), visit)
	}
}

// trySetting extends every plan in best by every possible run of one setting.
func (o *oracle) trySetting(best []money, counts []int) {
	var first, further []move
	for s, stock := range o.batch.Stock {
		waste, fits := o.cut(stock, counts)
		if !fits {
			continue
		}
		cost := stock.Cost.Add(o.batch.TrimCost.Mul(waste.Decimal()))
		step := append(slices.Clone(counts), make([]int, len(o.most)-len(counts))...)
		if stock.Available != nil {
			step[len(counts)+s] = 1
		}
		further = append(further, o.move(step, cost))
		step[len(step)-1] = min(1, o.batch.MaxSettings)
		first = append(first, o.move(step, cost.Add(o.batch.ChangeCost)))
	}
	running, longer := &o.layers[0], &o.layers[1]
	running.fill(best, first)
	for length := 1; len(running.reached) > 0; length++ {
		if length >= o.batch.MinRun {
			for _, state := range running.reached {
				best[state] = max(best[state], running.spent[state])
			}
		}
		longer.fill(running.spent, further)
		running, longer = longer, running
	}
}

// cut says whether a roll of the stock may take the setting, and with what trim.
func (o *oracle) cut(stock trim.Stock, counts []int) (waste trim.Width, fits bool) {
	b := o.batch
	var total trim.Width
	var pieces, different, narrow int
	for w, count := range counts {
		total += o.widths[w] * trim.Width(count)
		pieces += count
		different += min(1, count)
		if b.Narrow != nil && o.widths[w] < b.Narrow.Below {
			narrow += count
		}
	}
	used := total + b.Kerf*trim.Width(pieces-1)
	return stock.Width - total, pieces > 0 && stock.MinUsed <= used && used <= stock.MaxUsed &&
		(stock.MaxPieces == 0 || pieces <= stock.MaxPieces) &&
		(b.MaxWidthsPerPattern == 0 || different <= b.MaxWidthsPerPattern) &&
		(b.Narrow == nil || narrow <= b.Narrow.MaxPerPattern)
}

// move adds the same step to the digits of a state, at a cost.
type move struct {
	from   []int // the states that have room for it
	offset int
	cost   money
}

func (o *oracle) move(step []int, cost trim.Decimal) move {
	m, weight := move{from: []int{0}, cost: moneyOf(cost)}, 1
	for digit, most := range o.most {
		from := make([]int, 0, len(m.from)*(most+1))
		for value := 0; value+step[digit] <= most; value++ {
			for _, state := range m.from {
				from = append(from, state+value*weight)
			}
		}
		m.from = from
		m.offset += step[digit] * weight
		weight *= most + 1
	}
	return m
}

// layer holds the plans whose last run has one given length.
type layer struct {
	spent   []money
	reached []int
}

// fill replaces the layer by what one of the moves reaches from a table.
func (l *layer) fill(from []money, moves []move) {
	for _, state := range l.reached {
		l.spent[state] = unreached
	}
	l.reached = l.reached[:0]
	for _, m := range moves {
		for _, state := range m.from {
			if from[state] == unreached {
				continue
			}
			to := state + m.offset
			if l.spent[to] == unreached {
				l.reached = append(l.reached, to)
			}
			l.spent[to] = max(l.spent[to], from[state]-m.cost)
		}
	}
}
