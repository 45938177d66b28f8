package knapsack

import (
	"cmp"
	"slices"

	"github.com/deckle/deckle/internal/solve/method"
)

// layer is a stage of both the dynamic programme and the search: a range of lane counts
// of one item. Without a setup cost an item has one layer. With one it has several, as
// more lanes allow only a shorter run, which bears more of that cost.
//
// The search takes from minCount to maxCount lanes from one layer of an item. The table
// adds up an item's layers instead, each of which offers one lane for each of its counts.
type layer struct {
	item               *Item
	index              int32 // of the item
	minCount, maxCount int32
	setupShare         float64 // Setup/run with minCount lanes
	use                int     // of the table's resource, by one lane
}

// lanes returns the number of lanes that a layer offers in the table.
func (l *layer) lanes() int32 { return l.maxCount - l.minCount + 1 }

// makeLayers lists the layers of all items, within the most of each resource that any stock allows.
func (t *table) makeLayers(p *Problem, allowed *method.Uses, dropWorthless bool) {
	splitByRun := p.Setup > 0 && !t.countsWidths()
	t.layers = t.layers[:0]
	for i := range p.Items {
		item := &p.Items[i]
		worthless := item.Value <= 0 && len(item.Extra) == 0
		if item.Room == 0 || (dropWorthless && worthless) {
			continue
		}
		maxLanes := item.maxLanes(allowed, int(min(int64(item.Room/p.MinRun), t.capacity/item.Size)))
		for from := 1; from <= maxLanes; {
			to := maxLanes
			if splitByRun {
				to = min(maxLanes, from+(from-1)/t.params.LayerSpread)
			}
			t.layers = append(t.layers, layer{
				item:       item,
				index:      int32(i),
				minCount:   int32(from),
				maxCount:   int32(to),
				setupShare: p.setupShare(item, from),
			})
			from = to + 1
		}
	}
	slices.SortFunc(t.layers, compareLayers)
}

// compareLayers orders the layers for the search, which starts from the last. It decides first
// what limits the run, so that its first choice settles the setup cost, and then wide before narrow.
func compareLayers(a, b layer) int {
	switch {
	case a.setupShare != b.setupShare:
		return cmp.Compare(a.setupShare, b.setupShare)
	case a.item.Size != b.item.Size:
		return cmp.Compare(a.item.Size, b.item.Size)
	}
	return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.minCount, b.minCount))
}

// sharesWidth reports whether a layer's item is a bundle or lies in one, so that taking
// it need not add a width to a setting.
func (p *Problem) sharesWidth(layer *layer) bool {
	if layer.item.Widths != nil {
		return true
	}
	for i := len(p.Items) - 1; p.Items[i].Widths != nil; i-- { // bundles come last
		if slices.Contains(p.Items[i].Widths, layer.index) {
			return true
		}
	}
	return false
}
