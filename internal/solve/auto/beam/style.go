package beam

import (
	"math"
	"math/rand/v2"
)

// The usual burden of an item of the mean size, in its share of a setting. These were
// fitted to batches of 14 to 38 widths, and each Style strays from them.
const (
	// It is usualOpen for being unfinished, and usualDigit for each binary digit to
	// which its quantity must come out. Both grow with its size to these powers.
	usualOpen  = 0.95
	usualDigit = 0.17
	openPower  = 1.1
	digitPower = 0.9
	// For a remainder of the mean bulk it is usualLinear and usualSquare. The first grows
	// by linearBySize with the size, so that wide lanes are not left to the end.
	usualLinear  = 0.28
	usualSquare  = 0.25
	linearBySize = 0.15
	// That mean follows what is left, to the power following.
	following = 0.9
	// A quantity that loses less than usualSlack of a setting is as good as the target.
	usualSlack = 0.2
)

// A style is drawn with these standard deviations: of its scale, and of the rest.
// The powers and slopes among them move by slopeSpread of that.
const (
	scaleSpread = 0.8
	styleSpread = 0.4
	slopeSpread = 0.6
)

// Weights says how far the burdens stray from the usual, mostly by logarithms. What suits
// differs from batch to batch: the scale by a factor of fifty.
type Weights [8]float64

// The places in a Style.
const (
	scale = iota
	open
	digit
	linear
	square
	slack
	power
	bySize
)

// Perturbed returns a style drawn at random around this one.
func (st Weights) Perturbed(_ *Params, random *rand.Rand) Weights {
	st[scale] += scaleSpread * random.NormFloat64()
	for k := scale + 1; k < len(st); k++ {
		st[k] += styleSpread * random.NormFloat64()
	}
	return st
}

// Toward returns the style a share of the way to another.
func (st Weights) Toward(other Weights, share float64) Weights {
	for k := range st {
		st[k] += share * (other[k] - st[k])
	}
	return st
}

// Heavier returns the style with heavier burdens, up to a limit.
func (st Weights) Heavier(_ *Params) Weights {
	const (
		step = 0.25
		most = 3
	)
	st[scale] = min(most, st[scale]+step)
	return st
}

// unit returns the mean size of a search's items, and what a burden of 1 costs.
func (st *Weights) unit(s *Search) (size, money float64) {
	for i := range s.items {
		size += float64(s.items[i].size) / float64(len(s.items))
	}
	return size, math.Exp(st[scale]) * s.worth * size / float64(s.task.Restriction.Subproblem.MaxSize)
}

// weigh sets the burdens that hold for a whole search.
func (st *Weights) weigh(s *Search) {
	size, money := st.unit(s)
	for i := range s.items {
		o := &s.items[i]
		stray := slopeSpread * st[power]
		relative := float64(o.size) / size
		o.open = money * usualOpen * math.Exp(st[open]) * math.Pow(relative, openPower+stray)
		o.perDigit = money * usualDigit * math.Exp(st[digit]) * math.Pow(relative, digitPower+stray)
		o.perWindow = 1 / o.window(usualSlack*math.Exp(st[slack]+st[scale]/2)*s.worth)
	}
}

// rescale sets the burdens of the remainders, from the mean bulk at first and now.
func (st *Weights) rescale(s *Search, first, now float64) {
	size, money := st.unit(s)
	mean := math.Pow(now, following) * math.Pow(first, 1-following)
	level := usualLinear * math.Exp(st[linear])
	slope := linearBySize + slopeSpread*st[bySize]
	curve := usualSquare * math.Exp(st[square])
	for i := range s.items {
		o := &s.items[i]
		share := o.bulk / mean
		o.linear = money * share * (level + slope*(float64(o.size)/size-1))
		o.square = money * share * share * curve
	}
}
