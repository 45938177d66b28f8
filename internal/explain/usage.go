package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/deckle/deckle/trim"
)

// usage is how far a plan goes in each thing that a batch can limit.
type usage struct {
	stock    []stockUsage
	orders   []orderUsage
	machines []machineUsage
}

type stockUsage struct {
	rolls, pieces     int
	narrowest, widest trim.Width // used width
}

type orderUsage struct {
	made                                 int64 // in thousandths
	otherStock, otherMachine, otherGroup bool  // than the batch allows it
}

type machineUsage struct {
	rolls, settings, shortestRun             int
	fewestPieces, mostPieces, widths, narrow int  // in a pattern
	oddRun, otherStock                       bool // than the batch allows it
}

var idle = machineUsage{shortestRun: math.MaxInt32, fewestPieces: math.MaxInt32}

// with adds up the rolls, and takes the further of each other figure.
func (m machineUsage) with(n machineUsage) machineUsage {
	return machineUsage{
		m.rolls + n.rolls, max(m.settings, n.settings), min(m.shortestRun, n.shortestRun),
		min(m.fewestPieces, n.fewestPieces), max(m.mostPieces, n.mostPieces), max(m.widths, n.widths), max(m.narrow, n.narrow),
		m.oddRun || n.oddRun, m.otherStock || n.otherStock,
	}
}

// usageOf measures a plan of a loosened batch against the batch as it was given.
func usageOf(b *trim.Batch, plan *trim.Plan) *usage {
	u := &usage{stock: make([]stockUsage, len(b.Stock)), orders: make([]orderUsage, len(b.Orders))}
	stocks := map[string]*stockUsage{}
	orders := map[string]int{}
	for i, stock := range b.Stock {
		stocks[stock.ID] = &u.stock[i]
		u.stock[i].narrowest = stock.Width
	}
	for i, made := range plan.Production {
		u.orders[i].made = amountOf(made)
		orders[made.Order] = i
	}
	for _, machine := range b.Slitters() {
		own := idle
		runs := map[string]int{}
		for _, pattern := range plan.Patterns {
			if pattern.Machine != machine.ID {
				continue
			}
			own.rolls += pattern.Rolls
			stock := stocks[pattern.Stock]
			stock.rolls += pattern.Rolls
			if pattern.Locked {
				continue // no other limit applies to it, or it was within that already
			}
			setting, used, figures := measure(b, machine, pattern)
			*stock = stockUsage{stock.rolls, max(stock.pieces, figures.mostPieces), min(stock.narrowest, used), max(stock.widest, used)}
			own = own.with(figures)
			runs[setting] += pattern.Rolls
			u.addCompany(b, orders, pattern)
		}
		own.settings = len(runs)
		for _, run := range runs {
			own.shortestRun = min(own.shortestRun, run)
			own.oddRun = own.oddRun || run%max(1, machine.RunMultiple) != 0
		}
		u.machines = append(u.machines, own)
	}
	return u
}

func measure(b *trim.Batch, machine trim.Machine, pattern trim.Pattern) (setting string, used trim.Width, figures machineUsage) {
	counts := map[trim.Width]int{}
	pieces := 0
	figures = idle
	used = pattern.Remnant
	if pattern.Remnant > 0 {
		pieces++
	}
	for _, piece := range pattern.Pieces {
		counts[piece.Width] += piece.Count
		used += piece.Width * trim.Width(piece.Count)
		pieces += piece.Count
		if machine.Narrow != nil && piece.Width < machine.Narrow.Below {
			figures.narrow += piece.Count
		}
	}
	figures.fewestPieces = pieces
	figures.mostPieces = pieces
	figures.widths = len(counts)
	figures.otherStock = !machine.Stock.Allows(pattern.Stock)
	return fmt.Sprint(counts), used + b.Kerf*trim.Width(pieces-1), figures // maps print in the order of their keys
}

func (u *usage) addCompany(b *trim.Batch, orders map[string]int, pattern trim.Pattern) {
	for _, piece := range pattern.Pieces {
		order := b.Orders[orders[piece.Order]]
		own := &u.orders[orders[piece.Order]]
		own.otherStock = own.otherStock || !order.Stock.Allows(pattern.Stock)
		own.otherMachine = own.otherMachine || !order.Machines.Allows(pattern.Machine)
		own.otherGroup = own.otherGroup || slices.ContainsFunc(pattern.Pieces, func(other trim.Piece) bool {
			group := b.Orders[orders[other.Order]].Group
			return group != "" && group != order.Group
		})
	}
}
