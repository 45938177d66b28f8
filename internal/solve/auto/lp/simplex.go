package lp

import (
	"context"
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
)

// pollEvery is the number of pivots between looks at the context.
const pollEvery = 64

func (d *Dense) pivotLimit() int { return 1000 + 50*d.rows }

// jitter returns a number from 1 to 2 that depends on n alone.
func jitter(n int) float64 { return 1 + float64(uint32(n)*2654435761>>8)/(1<<24) }

// primalSimplex goes from a feasible basis to an optimal one, with Devex
// pricing and Harris's ratio test. It reports whether it got there.
func (d *Dense) primalSimplex(ctx context.Context) bool {
	for j := range d.weight {
		d.weight[j] = 1
	}
	stalled := 0
	for pivots := range d.pivotLimit() {
		if pivots%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return false
		}
		q := d.bestColumn()
		if q < 0 {
			return true
		}
		d.loadColumn(q)
		direction := d.side[q]
		r, step := d.blockingRow(direction, d.upper[q]-d.lower[q], max(0, stalled-d.rows))
		if math.IsInf(step, 1) {
			return false
		}
		stalled++
		if step > d.tolerance {
			stalled = 0
		}
		d.move(q, direction*step)
		if r < 0 {
			d.rest(q, direction > 0)
			continue
		}
		d.loadRow(r)
		d.primalUpdate(r, q)
		d.exchange(r, q, direction*d.column[r] < 0)
	}
	return false
}

// bestColumn returns the variable that improves the objective most steeply, or −1.
func (d *Dense) bestColumn() int {
	best := -1
	score := 0.0
	side := d.side[:len(d.reduced)]
	weight := d.weight[:len(d.reduced)]
	for j, reduced := range d.reduced {
		if reduced*side[j] < -dualTolerance && reduced*reduced >= score*weight[j] {
			best = j
			score = reduced * reduced / max(weight[j], 1)
		}
	}
	return best
}

// blockingRow returns how far the entering variable can move, and the basis
// position that stops it, or −1 if its own range does. A shake above 0 breaks
// ties at random, to leave a cycle.
func (d *Dense) blockingRow(direction, own float64, shake int) (int, float64) {
	limit := own
	for i, j := range d.basis {
		rate := direction * d.column[i]
		room := d.value[j] - d.lower[j]
		if rate < 0 {
			rate = -rate
			room = d.upper[j] - d.value[j]
		}
		room = math.Abs(room) + d.tolerance/2
		if room < limit*rate && rate > pivotTolerance {
			limit = room / rate
		}
	}
	if limit == own {
		return -1, own
	}
	best := -1
	score := 0.0
	step := 0.0
	for i, j := range d.basis {
		rate := direction * d.column[i]
		size := math.Abs(rate)
		room := d.value[j] - d.lower[j]
		if rate < 0 {
			room = d.upper[j] - d.value[j]
		}
		if size <= pivotTolerance || room > limit*size {
			continue
		}
		merit := size
		if shake > 0 {
			merit = min(size, 0.01) * jitter(shake*d.rows+i)
		}
		if merit > score {
			best = i
			score = merit
			step = max(0, room) / size
		}
	}
	return best, step
}

// move changes variable q, whose column is loaded, and the basic ones with it.
func (d *Dense) move(q int, by float64) {
	d.value[q] += by
	for i, j := range d.basis {
		d.value[j] -= by * d.column[i]
	}
}

// primalUpdate renews duals, reduced costs and weights for a pivot on (r, q).
func (d *Dense) primalUpdate(r, q int) {
	pivot := d.column[r]
	step := d.reduced[q] / pivot
	weight := min(d.weight[q], 1e8) / (pivot * pivot)
	for j, side := range d.side {
		if side != 0 {
			along := d.dot(j, d.row)
			d.reduced[j] -= step * along
			if w := along * along * weight; w > d.weight[j] {
				d.weight[j] = w
			}
		}
	}
	vec.AddScaled(d.dual, d.row, step)
	leaving := d.basis[r]
	d.reduced[q], d.reduced[leaving], d.weight[leaving] = 0, -step, max(1, weight)
	d.work += int64(len(d.entries) + 8*len(d.cost) + 20*d.rows)
}

// dualSimplex reaches a feasible basis, and reports whether it did. It first
// shifts the reduced costs to the right sign and a little beyond, which also
// breaks ties, so the duals must be refined afterwards.
func (d *Dense) dualSimplex(ctx context.Context) bool {
	const perturbation = 1e-7
	for j, side := range d.side {
		d.reduced[j] = side * (max(0, side*d.reduced[j]) + perturbation*jitter(j))
	}
	for i := range d.rowWeight {
		d.rowWeight[i] = 1
	}
	for pivots := range d.pivotLimit() {
		if pivots%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return false
		}
		r := d.worstRow()
		if r < 0 {
			return true
		}
		leaving := d.basis[r]
		target := d.lower[leaving]
		direction := -1.0
		if d.value[leaving] > d.upper[leaving] {
			target = d.upper[leaving]
			direction = 1
		}
		d.loadRow(r)
		q := d.enteringColumn(direction)
		if q < 0 {
			return false
		}
		d.loadColumn(q)
		pivot := d.column[r]
		step := d.side[q] * max(0, d.side[q]*d.reduced[q]) / pivot
		vec.AddScaled(d.reduced, d.along, -step)
		d.reduced[q], d.reduced[leaving] = 0, -step
		weight := min(d.rowWeight[r], 1e8) / (pivot * pivot)
		for i, v := range d.column[:d.rows] {
			if w := v * v * weight; w > d.rowWeight[i] {
				d.rowWeight[i] = w
			}
		}
		d.rowWeight[r] = max(1, weight)
		d.move(q, (d.value[leaving]-target)/pivot)
		d.exchange(r, q, direction > 0)
	}
	return false
}

// worstRow returns the basis position most steeply out of its bounds, or −1.
func (d *Dense) worstRow() int {
	best := -1
	score := 0.0
	for i, j := range d.basis {
		excess := d.lower[j] - d.value[j]
		if excess <= d.tolerance {
			excess = d.value[j] - d.upper[j]
		}
		if excess > d.tolerance && excess*excess > score*d.rowWeight[i] {
			best = i
			score = excess * excess / d.rowWeight[i]
		}
	}
	return best
}

// enteringColumn fills along from the loaded row and applies the dual ratio test.
func (d *Dense) enteringColumn(direction float64) int {
	const slack = 1e-9
	limit := math.Inf(1)
	for j, side := range d.side {
		if side == 0 {
			d.along[j] = 0
			continue
		}
		d.along[j] = d.dot(j, d.row)
		rate := d.along[j] * side * direction
		room := math.Abs(d.reduced[j]) + slack
		if room < limit*rate && rate > pivotTolerance {
			limit = room / rate
		}
	}
	best := -1
	size := pivotTolerance
	for j, along := range d.along {
		if rate := along * d.side[j] * direction; math.Abs(d.reduced[j]) <= limit*rate && rate > size {
			best = j
			size = rate
		}
	}
	d.work += int64(len(d.entries) + 12*len(d.cost) + 20*d.rows)
	return best
}
