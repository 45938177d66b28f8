package sequence

import (
	"time"

	"github.com/deckle/deckle/internal/rules"
	"github.com/deckle/deckle/trim"
)

// index looks up a batch's stock and orders by id.
type index struct {
	batch  *trim.Batch
	stock  map[string]*trim.Stock
	orders map[string]*trim.Order
	lanes  map[laneKey]lane // as far as they were needed
	epoch  time.Time        // from which all machines' times are counted
	dated  bool             // an order has a due time
}

type laneKey struct{ stock, order string }

// lane is what one piece across a raw roll gives its order.
type lane struct {
	rolls  int
	amount int64 // in the units of rules.Yield, as are all amounts here
}

func newIndex(b *trim.Batch) *index {
	x := &index{batch: b, stock: map[string]*trim.Stock{}, orders: map[string]*trim.Order{}, lanes: map[laneKey]lane{}}
	for i := range b.Stock {
		x.stock[b.Stock[i].ID] = &b.Stock[i]
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		x.orders[order.ID] = order
		if isDated(order) && !x.dated {
			x.dated = true
			x.epoch = order.Due
		}
	}
	return x
}

func isDated(order *trim.Order) bool { return !order.Due.IsZero() && order.Min > 0 }

func (x *index) lane(stock, order string) lane {
	key := laneKey{stock, order}
	found, known := x.lanes[key]
	if !known {
		given := x.batch.Lane(*x.stock[stock], *x.orders[order])
		found = lane{rolls: given.Rolls, amount: rules.Thousandths(given.Amount)}
		x.lanes[key] = found
	}
	return found
}

// group returns the group of a pattern's orders, if they have one.
func (x *index) group(pattern trim.Pattern) string {
	for _, piece := range pattern.Pieces {
		if order := x.orders[piece.Order]; order != nil && order.Group != "" { // a current setting names no orders
			return order.Group
		}
	}
	return ""
}

// sinceEpoch gives a time in whole millionths of a minute. A float64 holds those
// exactly for millennia, so equal lateness compares as equal. It avoids time.Sub,
// which ends at 292 years.
func (x *index) sinceEpoch(t time.Time) float64 {
	seconds := trim.NewDecimal(t.Unix()-x.epoch.Unix(), 0)
	fraction := trim.NewDecimal(int64(t.Nanosecond()-x.epoch.Nanosecond()), 9)
	return millionths(seconds.Add(fraction).Div(trim.NewDecimal(60, 0), trim.Places))
}

func millionths(minutes trim.Decimal) float64 { return minutes.Times(1_000_000).Round(0).Float64() }

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
