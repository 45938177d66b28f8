package shortfall_test

import (
	"fmt"
	"testing"

	"github.com/deckle/deckle/internal/shortfall"
	"github.com/deckle/deckle/trim"
)

func TestAUnitShortCostsWhatCuttingItWould(t *testing.T) {
	const narrow = `{"id": "narrow", "width": 2000, "cost": 100}`
	const dear = `{"id": "dear", "width": 2000, "cost": 500}`
	for _, c := range []struct{ name, stock, order, want string }{
		{"half a raw roll, and the premium", narrow, `"width": 1000, "min": 20`, "50.5"},
		{"the trim counts too", narrow, `"width": 900, "min": 20`, "50.5"},
		{"a lost price counts toward it", narrow, `"width": 1000, "min": 20, "price": 30`, "20.5"},
		{"it is never negative", narrow, `"width": 1000, "min": 20, "price": 80`, "0"},
		{"a last raw roll that overrun could fill", narrow, `"width": 1000, "min": 21, "max": 22`, "101"},
		{"the dearest stock", narrow + "," + dear, `"width": 1000, "min": 20`, "252.5"},
		{"but not one that it may not take", narrow + "," + dear, `"width": 1000, "min": 20, "stock": ["narrow"]`, "50.5"},
		{"nor one that is too narrow", narrow + `, {"width": 900, "cost": 500}`, `"width": 1000, "min": 20`, "50.5"},
	} {
		batch, err := trim.Decode(fmt.Appendf(nil, `{"stock": [%s], "orders": [{%s}, {"width": 100, "min": 0}]}`, c.stock, c.order))
		if err != nil {
			t.Fatal(err)
		}
		shortfall.PriceTolerance(batch, []int{0})
		if got := batch.Orders[0].ShortfallCost; got == nil || got.String() != c.want {
			t.Errorf("%s: got %v, want %s", c.name, got, c.want)
		}
		if other := batch.Orders[1].ShortfallCost; other != nil {
			t.Errorf("%s: an order without tolerance costs %s", c.name, other)
		}
	}
}
