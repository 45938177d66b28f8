package report

import (
	"fmt"
	"maps"
	"strings"

	"github.com/deckle/deckle/trim"
)

// run is one pattern of a plan, laid out across its raw roll.
type run struct {
	trim.Pattern
	Number int
	Width  trim.Width // of the raw roll
	Blocks []block
	Cuts   []cut
	Change bool // the setting differs from the run before
}

// block is a Piece in its place: neighbouring product rolls for one order.
type block struct {
	trim.Piece
	Index      int // of the order in the batch, or -1
	Start, End trim.Width
}

// cut is a knife's position, and whether it has to be set for this run.
type cut struct {
	At    trim.Width
	Moved bool
}

func layOut(b *trim.Batch, patterns []trim.Pattern) []run {
	orders := make(map[string]int, len(b.Orders))
	for i, o := range b.Orders {
		orders[o.ID] = i + 1
	}
	edges := make(map[string]trim.Width, len(b.Stock))
	for _, s := range b.Stock {
		edges[s.ID] = s.EdgeTrim
	}
	runs := make([]run, len(patterns))
	for i, p := range patterns {
		r := run{Pattern: p, Number: i + 1, Width: p.Trim}
		at := edges[p.Stock]
		for _, piece := range p.Pieces {
			count := trim.Width(piece.Count)
			end := at + count*piece.Width + (count-1)*b.Kerf
			r.Blocks = append(r.Blocks, block{piece, orders[piece.Order] - 1, at, end})
			r.Width += count * piece.Width
			at = end + b.Kerf
		}
		for _, at := range p.Knives {
			moved := i > 0 && trim.KnifeMoves(patterns[i-1].Knives, []trim.Width{at}) > 0
			r.Cuts = append(r.Cuts, cut{at, moved})
		}
		r.Change = i > 0 && !maps.Equal(setting(p), setting(patterns[i-1]))
		runs[i] = r
	}
	return runs
}

func setting(p trim.Pattern) map[trim.Width]int {
	counts := make(map[trim.Width]int, len(p.Pieces))
	for _, piece := range p.Pieces {
		counts[piece.Width] += piece.Count
	}
	return counts
}

func (r run) trimPercent() float64 { return share(r.Trim, r.Width) }

// stockName names the raw roll, without saying its width twice.
func (r run) stockName() string {
	if r.Stock == r.Width.String() {
		return r.Stock
	}
	return fmt.Sprintf("%s (%s)", plain(r.Stock), r.Width)
}

func (k block) String() string {
	return fmt.Sprintf("%d × %s (%s)", k.Count, k.Width, plain(k.Order))
}

// knifeList gives the run's knife positions, with a star on those that move.
func (r run) knifeList() []string {
	list := make([]string, len(r.Cuts))
	for i, c := range r.Cuts {
		list[i] = c.At.String()
		if c.Moved {
			list[i] += "*"
		}
	}
	return list
}

func (r run) pieceList() string {
	list := make([]string, len(r.Blocks))
	for i, k := range r.Blocks {
		list[i] = k.String()
	}
	return strings.Join(list, " + ")
}
