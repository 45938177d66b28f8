package beam

import (
	"math"
	"math/rand/v2"
)

// Weights adjust the coefficients in SettingCostParams for one search, as the best ones differ from batch to batch.
// The zero value changes nothing. All but the last two are natural logarithms of a factor.
type Weights struct {
	Scale        float64 // of the whole setting cost, against the roll bound
	Unfinished   float64
	PerDigit     float64
	Linear       float64
	Quadratic    float64
	WindowLoss   float64
	SizeExponent float64 // added to UnfinishedExponent and PerDigitExponent, after damping
	SizeSlope    float64 // added to LinearSlope, after damping
}

// Perturbed returns weights drawn from a normal distribution around these.
func (w Weights) Perturbed(params *Params, random *rand.Rand) Weights {
	deviation := params.Weights.Deviation
	w.Scale += params.Weights.ScaleDeviation * random.NormFloat64()
	w.Unfinished += deviation * random.NormFloat64()
	w.PerDigit += deviation * random.NormFloat64()
	w.Linear += deviation * random.NormFloat64()
	w.Quadratic += deviation * random.NormFloat64()
	w.WindowLoss += deviation * random.NormFloat64()
	w.SizeExponent += deviation * random.NormFloat64()
	w.SizeSlope += deviation * random.NormFloat64()
	return w
}

// Toward returns the weights that lie a share of the way from these to others.
func (w Weights) Toward(other Weights, share float64) Weights {
	w.Scale += share * (other.Scale - w.Scale)
	w.Unfinished += share * (other.Unfinished - w.Unfinished)
	w.PerDigit += share * (other.PerDigit - w.PerDigit)
	w.Linear += share * (other.Linear - w.Linear)
	w.Quadratic += share * (other.Quadratic - w.Quadratic)
	w.WindowLoss += share * (other.WindowLoss - w.WindowLoss)
	w.SizeExponent += share * (other.SizeExponent - w.SizeExponent)
	w.SizeSlope += share * (other.SizeSlope - w.SizeSlope)
	return w
}

// Heavier returns weights under which settings count for more against rolls, up to a limit.
func (w Weights) Heavier(params *Params) Weights {
	w.Scale = min(params.Weights.MaxScale, w.Scale+params.Weights.HeavierStep)
	return w
}

// setFixedCoefficients sets the items' coefficients that hold for a whole task.
func (s *Search) setFixedCoefficients() {
	base := &s.params.SettingCost
	w := &s.task.Weights
	meanSize := s.meanSize()
	unit := s.settingCostUnit(meanSize)
	unfinished := unit * base.Unfinished * math.Exp(w.Unfinished)
	perDigit := unit * base.PerDigit * math.Exp(w.PerDigit)
	exponentShift := s.params.Weights.SizeDamping * w.SizeExponent
	// The more a setting counts, the more may be lost to save one: the loss grows with the root of the scale.
	windowLoss := base.WindowLoss * math.Exp(w.WindowLoss+w.Scale/2) * s.settingWorth
	for i := range s.items {
		it := &s.items[i]
		relativeSize := float64(it.size) / meanSize
		it.coefficients.unfinished = unfinished * math.Pow(relativeSize, base.UnfinishedExponent+exponentShift)
		it.coefficients.perDigit = perDigit * math.Pow(relativeSize, base.PerDigitExponent+exponentShift)
		it.coefficients.inverseWindow = 1 / it.window(windowLoss)
	}
}

// setLevelCoefficients sets the items' linear and quadratic coefficients, which measure a remainder against the mean
// material left of an item: at the first level, and at the current one.
func (s *Search) setLevelCoefficients(initialMaterial, currentMaterial float64) {
	base := &s.params.SettingCost
	w := &s.task.Weights
	meanSize := s.meanSize()
	unit := s.settingCostUnit(meanSize)
	reference := math.Pow(currentMaterial, 1-base.InitialShare) * math.Pow(initialMaterial, base.InitialShare)
	linear := base.Linear * math.Exp(w.Linear)
	slope := base.LinearSlope + s.params.Weights.SizeDamping*w.SizeSlope
	quadratic := base.Quadratic * math.Exp(w.Quadratic)
	for i := range s.items {
		it := &s.items[i]
		relativeSize := float64(it.size) / meanSize
		share := it.unitMaterial / reference
		it.coefficients.linear = unit * share * (linear + slope*(relativeSize-1))
		it.coefficients.quadratic = unit * share * share * quadratic
	}
}

// settingCostUnit returns the money for which a coefficient of 1 stands: a mean lane's share of a setting, scaled.
func (s *Search) settingCostUnit(meanSize float64) float64 {
	return math.Exp(s.task.Weights.Scale) * s.settingWorth * meanSize / float64(s.sub.MaxSize)
}

// meanSize returns the mean size of the items' lanes.
func (s *Search) meanSize() float64 {
	mean := 0.0
	for i := range s.items {
		mean += float64(s.items[i].size) / float64(len(s.items))
	}
	return mean
}

// meanMaterialLeft returns the material left to cut, averaged over a level's states and over the items.
// It counts at least one roll in all, as it serves as a divisor.
func (s *Search) meanMaterialLeft(level []*state) float64 {
	material := 0.0
	for _, st := range level {
		material += s.materialLeft(st) / float64(len(level))
	}
	return max(material, float64(s.sub.MaxSize)) / float64(len(s.items))
}
