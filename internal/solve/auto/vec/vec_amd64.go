package vec

import "golang.org/x/sys/cpu"

func addScaled(dst, src []float64, scale float64) {
	if cpu.X86.HasAVX {
		addScaledAVX(dst, src, scale)
	} else {
		addScaledPlain(dst, src, scale)
	}
}

func maxPlus(dst, keep, src []float64, add float64) {
	if cpu.X86.HasAVX {
		maxPlusAVX(dst, keep, src, add)
	} else {
		maxPlusPlain(dst, keep, src, add)
	}
}

//go:noescape
func addScaledAVX(dst, src []float64, scale float64)

//go:noescape
func maxPlusAVX(dst, keep, src []float64, add float64)
