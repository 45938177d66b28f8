//go:build !amd64

package vec

func addScaled(dst, src []float64, scale float64) { addScaledPlain(dst, src, scale) }

func maxPlus(dst, keep, src []float64, add float64) { maxPlusPlain(dst, keep, src, add) }
