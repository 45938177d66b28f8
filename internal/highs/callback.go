package highs

import (
	"context"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// HiGHS's kinds of callback.
const (
	simplexInterrupt     = 1
	mipImprovingSolution = 4
	mipInterrupt         = 6
)

// slowSimplexRows is the size from which an LP is slow enough to be worth a
// call into Go at every pivot. A smaller one heeds only the deadline.
const slowSimplexRows = 2500

// hooks is what a model's callbacks need.
type hooks struct {
	ctx        context.Context // of the current run
	onSolution func(values []float64)
	onProgress func(Progress)
	installed  bool
}

// listeners finds a *Model by its handle, as C may not hold a Go pointer.
var listeners sync.Map

// dispatcher is made once, because purego never frees a callback.
var dispatcher = sync.OnceValue(func() uintptr { return purego.NewCallback(dispatch) })

// OnSolution has a MIP run call f with each better solution. The slice is
// HiGHS's own and lasts only for the call; f must use no model.
func (m *Model) OnSolution(f func(values []float64)) { m.hooks.onSolution = f }

// Progress is how far a MIP run has got. The counts are the same in every run of a model.
type Progress struct {
	Bound      float64 // which may be infinite
	Nodes      int64
	Iterations int64 // of the simplex method
}

// OnProgress has a MIP run call f often; f must use no model.
func (m *Model) OnProgress(f func(Progress)) { m.hooks.onProgress = f }

func (m *Model) listen(ctx context.Context) {
	m.hooks.ctx = ctx
	if !m.hooks.installed {
		m.hooks.installed = true
		listeners.Store(m.handle, m)
		m.edit("take a callback", m.lib.setCallback, arg{number: dispatcher()}, arg{number: m.handle})
		m.edit("start a callback", m.lib.startCallback, number(mipInterrupt))
		m.edit("start a callback", m.lib.startCallback, number(mipImprovingSolution))
	}
	if m.rows >= slowSimplexRows {
		m.edit("start a callback", m.lib.startCallback, number(simplexInterrupt))
	}
}

// dispatch receives every callback. The struct behind out has changed between
// versions, so it is read by name; in has always begun with the interrupt flag.
func dispatch(kind int32, _, out uintptr, in *int32, handle uintptr) {
	listener, _ := listeners.Load(handle)
	m, ok := listener.(*Model)
	if !ok {
		return
	}
	h := &m.hooks
	switch {
	case kind == mipImprovingSolution && h.onSolution != nil:
		h.onSolution(unsafe.Slice(m.lib.callbackItem(out, "mip_solution\x00"), m.columns))
	case kind == mipInterrupt && h.onProgress != nil:
		count := func(name string) int64 { return *(*int64)(unsafe.Pointer(m.lib.callbackItem(out, name))) }
		h.onProgress(Progress{
			Bound:      *m.lib.callbackItem(out, "mip_dual_bound\x00"),
			Nodes:      count("mip_node_count\x00"),
			Iterations: count("mip_total_lp_iterations\x00"),
		})
	}
	if in == nil {
		return
	}
	*in = 0
	if kind != mipImprovingSolution && h.ctx.Err() != nil {
		*in = 1
	}
}
