package solvetest

import "github.com/deckle/deckle/trim"

// addMaterials deals the orders to two materials, and gives each its own coils. The second's are as wide as the
// first's, and its orders mostly repeat their widths, as only then does a shared setting pay.
func (d dice) addMaterials(b *trim.Batch) {
	b.Stock = b.Stock[:min(2, len(b.Stock))]
	var coils [2][]string
	for _, stock := range b.Stock {
		twin := stock
		twin.ID = stock.ID + "-twin"
		b.Stock = append(b.Stock, twin)
		coils[0] = append(coils[0], stock.ID)
		coils[1] = append(coils[1], twin.ID)
	}
	for s := range b.Stock {
		b.Stock[s].Available = new(d.between(1, 3))
	}
	for o := range b.Orders {
		order := &b.Orders[o]
		order.Stock = trim.Only(coils[o%2]...)
		if o%2 == 1 && d.chance(70) {
			order.Width = b.Orders[o-1].Width
		}
		if d.chance(70) {
			order.ShortfallCost = new(d.money(0, 60))
		}
	}
	if d.chance(80) {
		b.ChangeCost = d.money(5, 80)
		b.MinRun = 0
	}
	if d.chance(30) {
		b.Machines = []trim.Machine{{ID: "M1"}, {ID: "M2", RollCost: d.money(0, 20)}}
		if d.chance(60) {
			b.Machines[0].MaxRolls = new(d.between(1, 4))
		}
	} else if d.chance(30) {
		d.addCurrentSetting(b)
	}
}
