package auto

import (
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
	"unsafe"
)

var tune = struct {
	smooth, bv, bu, bf, ps, pu, pd, du, over, kin, brev, tol, noise, ftol, fnoise, haste, fslack, chance, budget, temp, share, a, b, c, d, e, f, g, h, tmax, keep, steer, fgrow, far, stale              float64
	want, wantDiv, deep, rounds, roundsDeep, maxCuts, perRound, splitDepth, list, look, detours, fdetours, fsize, kmin, kmax, highs, seed, debug, i, j, lmax, srounds, barren, each, hopeless, shopeless int
}{smooth: 0.7, bv: 0.7, bu: 2, bf: 0, ps: 10, pu: 1, pd: 1, du: 0.3, over: 0.0005, far: 1.5, stale: 2, kin: 4, brev: 1, tol: 0.05, noise: 0.3, ftol: 0.005, fnoise: 0.2, haste: 0.15, fslack: 1, chance: 0.5, budget: 10, temp: 0.15, share: 0.5,
	want: 5, wantDiv: 4, deep: 4, rounds: 10, roundsDeep: 1, maxCuts: 80, perRound: 20, splitDepth: 1, list: 1000, look: 1, detours: 2, fdetours: 1, fsize: 10, fgrow: 1, kmin: 3, kmax: 20, highs: 1, a: 0.2, g: 0.1, steer: 0.5, f: 14, h: 5, j: 3, d: 0.5, tmax: 0.5, keep: 1, lmax: 16, srounds: 6, barren: 2, each: 3, hopeless: 6, shopeless: 2, e: 1, c: 10, b: 0.1, i: 6}

func init() {
	for _, kv := range strings.Fields(os.Getenv("TUNE")) {
		k, v, _ := strings.Cut(kv, "=")
		x, _ := strconv.ParseFloat(v, 64)
		f := reflect.ValueOf(&tune).Elem().FieldByName(k)
		if f.Kind() == reflect.Int {
			*(*int)(unsafe.Pointer(f.UnsafeAddr())) = int(x)
		} else {
			*(*float64)(unsafe.Pointer(f.UnsafeAddr())) = x
		}
	}
}

func debugf(format string, args ...any) {
	if tune.debug > 0 {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}
