package report

import (
	"fmt"
	"testing"

	"github.com/deckle/deckle/trim"
)

func keeping(remnant trim.Width, p trim.Pattern) trim.Pattern {
	p.Remnant = remnant * 1_000_000
	return p
}

func on(machine string, p trim.Pattern) trim.Pattern {
	p.Machine = machine
	return p
}

// coils is by weight, with a remnant, an order that ends short and one that gets nothing.
func coils(t *testing.T) Result {
	b := decoded(t, `{"id": "steel", "currency": "EUR", "labels": {"grade": "DC01", "machine": "line 1"},
		"stock": [
			{"id": "H-417", "width": 1250, "edge_trim": 5, "max_pieces": 8, "weight_kg": 11840, "available": 1, "cost_per_kg": 0.71},
			{"id": "H-533", "width": 1250, "edge_trim": 5, "max_pieces": 8, "weight_kg": 8150, "available": 1, "cost_per_kg": 0.73}],
		"orders": [
			{"id": "7101", "customer": "Press shop", "width": 410, "measure": "kg", "min": 11000, "max": 12400, "price": 0.92},
			{"id": "7102", "customer": "Tube mill", "width": 207, "measure": "kg", "min": 6000, "price": 0.94, "shortfall_cost": 0.05},
			{"id": "7103", "customer": "Drum works", "width": 580, "min": 2, "price": 4000, "shortfall_cost": 100}],
		"change_cost": 180, "remnant": {"min_width": 300, "worth": 0.7}, "manual": {"trim_percent": 4.2}}`)
	return planned(t, b, 450, pattern("H-417", 1, "7101", "7101", "7101"), keeping(412, pattern("H-533", 1, "7102", "7102", "7102", "7102")))
}

// shift has three machines, one of them idle, with sets, multiples, locked rolls and every column of the orders.
func shift(t *testing.T) Result {
	b := decoded(t, `{"id": "monday", "currency": "EUR", "web": {"grammage_gsm": 120}, "change_cost": 150,
		"stock": [{"id": "PM3", "width": 5600, "edge_trim": 20, "cost_per_kg": 0.41},
			{"id": "parent", "width": 2450, "length_m": 9000, "cost": 1100}],
		"schedule": {"start": "2026-06-01T22:00:00+02:00", "minutes_per_roll": 25, "minutes_per_change": 10},
		"machines": [
			{"id": "winder", "max_rolls": 8, "current_setting": [2450, 1650, 1430]},
			{"id": "rewinder", "roll_cost": 35, "change_cost": 60,
				"schedule": {"start": "2026-06-01T21:00:00Z", "minutes_per_roll": 45, "minutes_per_change": 5}},
			{"id": "spare"}],
		"orders": [
			{"id": "SO-2026-8201", "customer": "Box plant North", "group": "Ø 1450", "length_m": 9100, "width": 2450,
				"measure": "kg", "min": 8000, "max": 9000, "price": 0.56},
			{"id": "SO-2026-8202", "customer": "Box plant North", "group": "Ø 1450", "length_m": 9100, "width": 1650, "min": 3, "price": 1000},
			{"id": "SO-2026-8203", "customer": "Box plant South", "length_m": 9100, "width": 1430, "min": 4, "price": 900, "shortfall_cost": 50},
			{"id": "SO-2026-8207", "customer": "Laminator", "group": "Ø 1250", "length_m": 6700, "width": 1100,
				"min": 15, "price": 520, "due": "2026-06-02T00:00:00+02:00"},
			{"id": "SO-2026-8208", "customer": "Tube winders", "length_m": 2800, "width": 800,
				"measure": "m", "min": 50000, "max": 60000, "price": 0.07}],
		"locked": [{"machine": "winder", "stock": "PM3", "rolls": 2,
			"pieces": [{"order": "SO-2026-8201", "count": 1}, {"order": "SO-2026-8202", "count": 1}, {"order": "SO-2026-8203", "count": 1}]}]}`)
	const o = "SO-2026-820"
	return planned(t, b, 0, b.Locked[0], on("winder", pattern("PM3", 1, o+"1", o+"2", o+"3")),
		on("winder", pattern("PM3", 3, o+"7", o+"7", o+"7", o+"7", o+"7")), on("rewinder", pattern("parent", 2, o+"8", o+"8", o+"8")))
}

// withAlternatives cuts one order a pattern. Each alternative cuts the last of the one before as more of the first.
func withAlternatives(t *testing.T, settings int, fewer ...int) Result {
	b := decoded(t, `{"id": "choice", "currency": "EUR", "stock": [{"id": "s", "width": 1000, "cost": 500}],
		"orders": [{"width": 1, "min": 0}], "change_cost": 20, "alternatives": 10}`)
	b.Orders = nil
	var patterns []trim.Pattern
	for i := range settings {
		order := trim.Order{ID: fmt.Sprint(i), Width: trim.Width(450+i) * 1_000_000, Max: 999, Price: trim.NewDecimal(int64(300+11*i), 0)}
		b.Orders = append(b.Orders, order)
		patterns = append(patterns, pattern("s", 2, order.ID, order.ID))
	}
	r := planned(t, b, 0, patterns...)
	for _, changes := range fewer {
		patterns[0].Rolls = 2 * (settings - changes)
		r.Plan.Alternatives = append(r.Plan.Alternatives, *planned(t, b, 1, patterns[:changes+1]...).Plan)
	}
	return r
}

func unpriced(t *testing.T, more string) Result {
	b := decoded(t, `{"id": "plain", "stock": [{"id": "s", "width": 1000}], "orders": [{"id": "A", "width": 480, "min": 6}]`+more+`}`)
	return planned(t, b, 0, pattern("s", 3, "A", "A"))
}

func chosen(t *testing.T, r Result, k int) Result {
	t.Helper()
	r, err := r.Choose(k)
	must(t, err)
	return r
}
