package explain

import (
	"fmt"
	"math"

	"github.com/deckle/deckle/trim"
)

// usage is how far a plan goes in each thing that a batch can limit.
type usage struct {
	stock                 []stockUsage
	made                  []int // by order
	widths, narrow        int   // the most in a setting
	settings, shortestRun int
}

type stockUsage struct {
	rolls, pieces     int
	narrowest, widest trim.Width // used width
}

func usageOf(b *trim.Batch, plan *trim.Plan) *usage {
	u := &usage{stock: make([]stockUsage, len(b.Stock)), shortestRun: math.MaxInt32}
	stocks := map[string]*stockUsage{}
	for i, stock := range b.Stock {
		u.stock[i].narrowest = stock.Width
		stocks[stock.ID] = &u.stock[i]
	}
	for _, made := range plan.Production {
		u.made = append(u.made, made.Quantity)
	}
	runs := map[string]int{}
	for _, pattern := range plan.Patterns {
		setting, used, pieces, narrow := map[trim.Width]int{}, -b.Kerf, 0, 0
		for _, piece := range pattern.Pieces {
			setting[piece.Width] += piece.Count
			used += (piece.Width + b.Kerf) * trim.Width(piece.Count)
			pieces += piece.Count
			if b.Narrow != nil && piece.Width < b.Narrow.Below {
				narrow += piece.Count
			}
		}
		s := stocks[pattern.Stock]
		*s = stockUsage{s.rolls + pattern.Rolls, max(s.pieces, pieces), min(s.narrowest, used), max(s.widest, used)}
		u.widths, u.narrow = max(u.widths, len(setting)), max(u.narrow, narrow)
		runs[fmt.Sprint(setting)] += pattern.Rolls // maps print in the order of their keys
	}
	u.settings = len(runs)
	for _, run := range runs {
		u.shortestRun = min(u.shortestRun, run)
	}
	return u
}
