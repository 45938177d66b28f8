// Package vec holds the two loops in which the solver spends most of its time.
// On amd64 with AVX they handle four numbers at once, with the same results to
// the last bit.
package vec

// AddScaled sets dst[i] += scale·src[i] for every i in dst.
func AddScaled(dst, src []float64, scale float64) { addScaled(dst, src[:len(dst)], scale) }

// MaxPlus sets dst[i] = max(keep[i], src[i]+add) for every i in dst. dst may be
// keep, but must not overlap src.
func MaxPlus(dst, keep, src []float64, add float64) {
	maxPlus(dst, keep[:len(dst)], src[:len(dst)], add)
}

func addScaledPlain(dst, src []float64, scale float64) {
	for i, v := range src {
		dst[i] += float64(scale * v) // the conversion forbids a fused multiply-add
	}
}

func maxPlusPlain(dst, keep, src []float64, add float64) {
	for i, v := range src {
		dst[i] = max(keep[i], v+add)
	}
}
