package lp

import (
	"math"

	"github.com/deckle/deckle/internal/solve/auto/vec"
)

func (d *Dense) entriesOf(j int) []entry { return d.entries[d.start[j]:d.start[j+1]] }

func (d *Dense) inverseColumn(row int) []float64 {
	return d.inverse[row*d.stride : (row+1)*d.stride]
}

// factor starts from the slack basis and pivots in as many of the wanted
// variables as are independent, each in place of a tight row's slack if it can.
func (d *Dense) factor(wanted []int32) {
	m := d.rows
	d.stride = (m + 3) &^ 3
	d.inverse = resize(d.inverse, m*d.stride)
	d.basis = resize(d.basis, m)
	d.dual = resize(d.dual, m)
	d.row = resize(d.row, m)
	d.column = resize(d.column, d.stride)
	d.rowWeight = resize(d.rowWeight, m)
	for i := range m {
		d.inverse[i*d.stride+i] = 1
		d.rowWeight[i] = 1
		d.basis[i] = int32(i)
		d.position[i] = int32(i)
		d.side[i] = 0
	}
	for _, j := range wanted {
		d.loadColumn(int(j))
		best := -1
		score := 0.0
		for i, basic := range d.basis {
			size := math.Abs(d.column[i])
			if int(basic) >= m || size < 1e-5 {
				continue
			}
			if !d.tight[i] {
				size *= 1e-6
			}
			if size > score {
				best = i
				score = size
			}
		}
		if best >= 0 {
			d.loadRow(best)
			d.exchange(best, int(j), d.upper[best]-d.value[best] < d.value[best]-d.lower[best])
		}
	}
}

// refactor rebuilds the inverse of the present basis, free of drift.
func (d *Dense) refactor() {
	d.hinted = d.hinted[:0]
	for i, j := range d.basis {
		d.tight[i] = d.position[i] < 0
		if int(j) >= d.rows {
			d.hinted = append(d.hinted, j)
		}
	}
	for _, j := range d.hinted {
		d.rest(int(j), false)
	}
	d.factor(d.hinted)
	d.refineValues()
	d.refineDuals()
}

// loadColumn sets column to the inverse times variable j's entries.
func (d *Dense) loadColumn(j int) {
	clear(d.column)
	for _, e := range d.entriesOf(j) {
		vec.AddScaled(d.column, d.inverseColumn(int(e.row)), e.value)
	}
}

// loadRow sets row to row r of the inverse.
func (d *Dense) loadRow(r int) {
	for i := range d.row {
		d.row[i] = d.inverse[i*d.stride+r]
	}
}

// exchange puts variable j at basis position r, and the variable there on a
// bound. The pivot's column and row must be loaded.
func (d *Dense) exchange(r, j int, toUpper bool) {
	const negligible = 1e-14
	d.rest(int(d.basis[r]), toUpper)
	d.basis[r] = int32(j)
	d.position[j] = int32(r)
	d.side[j] = 0
	pivot := 1 / d.column[r]
	for i, v := range d.row {
		column := d.inverseColumn(i)
		if math.Abs(v) < negligible {
			column[r] = 0
			continue
		}
		vec.AddScaled(column, d.column, -v*pivot)
		column[r] = v * pivot
	}
	d.work += int64(d.rows*(d.rows/8+12) + 80)
}

// refineValues corrects the basic variables so that the rows hold, and returns
// the relative error that it found.
func (d *Dense) refineValues() float64 {
	residual := d.row
	largest := 1.0
	clear(residual)
	for j, value := range d.value {
		if value != 0 {
			largest = max(largest, math.Abs(value))
			for _, e := range d.entriesOf(j) {
				residual[e.row] -= e.value * value
			}
		}
	}
	clear(d.column)
	worst := 0.0
	for i, r := range residual {
		if r != 0 {
			worst = max(worst, math.Abs(r))
			vec.AddScaled(d.column, d.inverseColumn(i), r)
		}
	}
	for i, j := range d.basis {
		d.value[j] += d.column[i]
	}
	return worst / largest
}

// refineDuals corrects the duals so that the basic variables price to zero,
// reprices the rest, and returns the error that it found.
func (d *Dense) refineDuals() float64 {
	residual := d.row
	worst := 0.0
	for i, j := range d.basis {
		residual[i] = d.cost[j] - d.dot(int(j), d.dual)
		worst = max(worst, math.Abs(residual[i]))
	}
	if worst > 1e-14 {
		for i := range d.dual {
			sum := 0.0
			column := d.inverseColumn(i)[:len(residual)]
			for k, r := range residual {
				sum += r * column[k]
			}
			d.dual[i] += sum
		}
		d.work += int64(d.rows * d.rows / 2)
	}
	d.reprice()
	return worst
}

func (d *Dense) reprice() {
	for j, cost := range d.cost {
		d.reduced[j] = cost - d.dot(j, d.dual)
	}
	d.work += int64(2*len(d.entries) + 6*len(d.cost))
}

func (d *Dense) dot(j int, byRow []float64) float64 {
	sum := 0.0
	for _, e := range d.entriesOf(j) {
		sum += e.value * byRow[e.row]
	}
	return sum
}
