package sequence

import (
	"math"
	"time"

	"github.com/deckle/deckle/trim"
)

// thousandths are the unit of amounts here: what a lane gives has three places.
const thousandths = 1000

// book looks up a batch's stock and orders by id.
type book struct {
	batch  *trim.Batch
	stock  map[string]*trim.Stock
	orders map[string]*trim.Order
	lanes  map[[2]string]lane // by stock and order, as far as they were needed
	epoch  time.Time          // from which all machines' times are counted
	dated  bool               // an order has a due time
}

// lane is what one piece across a raw roll gives its order.
type lane struct {
	rolls  int
	amount int64 // in thousandths of the order's measure
}

func newBook(b *trim.Batch) *book {
	k := &book{batch: b, stock: map[string]*trim.Stock{}, orders: map[string]*trim.Order{}, lanes: map[[2]string]lane{}}
	for i := range b.Stock {
		k.stock[b.Stock[i].ID] = &b.Stock[i]
	}
	for i := range b.Orders {
		order := &b.Orders[i]
		k.orders[order.ID] = order
		if isDated(order) && !k.dated {
			k.dated = true
			k.epoch = order.Due
		}
	}
	return k
}

func isDated(order *trim.Order) bool { return !order.Due.IsZero() && order.Min > 0 }

func (k *book) lane(stock, order string) lane {
	found, known := k.lanes[[2]string{stock, order}]
	if !known {
		given := k.batch.Lane(*k.stock[stock], *k.orders[order])
		found = lane{given.Rolls, int64(math.Round(given.Amount.Times(thousandths).Float64()))}
		k.lanes[[2]string{stock, order}] = found
	}
	return found
}

// group returns the group of a pattern's orders, if they have one.
func (k *book) group(pattern trim.Pattern) string {
	for _, piece := range pattern.Pieces {
		if order := k.orders[piece.Order]; order != nil && order.Group != "" { // a current setting names no orders
			return order.Group
		}
	}
	return ""
}

// since gives a time in whole millionths of a minute from the epoch. A float64
// holds those exactly for millennia, so equal lateness compares as equal. It
// avoids time.Sub, which ends at 292 years.
func (k *book) since(t time.Time) float64 {
	seconds := trim.NewDecimal(t.Unix()-k.epoch.Unix(), 0).Add(trim.NewDecimal(int64(t.Nanosecond()-k.epoch.Nanosecond()), 9))
	return millionths(seconds.Div(trim.NewDecimal(60, 0), trim.Places))
}

func millionths(minutes trim.Decimal) float64 { return minutes.Times(1_000_000).Round(0).Float64() }

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
