package highs

import (
	"fmt"
	"unsafe"

	"github.com/ebitengine/purego"
)

const (
	statusError = -1
	maxArgs     = 9 // of Highs_addCols
)

// arg is one argument of a C call: an address, or else a number.
type arg struct {
	address unsafe.Pointer
	number  uintptr
}

func number(n int) arg { return arg{number: uintptr(n)} }

func array[T any](values []T) arg { return arg{address: unsafe.Pointer(unsafe.SliceData(values))} }

func pointer[T any](value *T) arg { return arg{address: unsafe.Pointer(value)} }

// frame is a model's reusable space for calls. Functions registered with purego
// go through reflection and allocate, which column generation would feel.
type frame struct {
	words [maxArgs]uintptr
	// held keeps what words points at alive and, by making it escape, off the
	// goroutine's stack, which may move.
	held    [maxArgs]unsafe.Pointer
	strings [2][]byte
	float64 float64
	int32   int32
	int64   int64
}

// text returns s as a C string, which lasts until the slot is used again.
func (f *frame) text(slot int, s string) arg {
	f.strings[slot] = append(append(f.strings[slot][:0], s...), 0)
	return array(f.strings[slot])
}

// call calls a C function whose first parameter is the model.
func (m *Model) call(function uintptr, args ...arg) int32 {
	f := &m.frame
	f.words[0] = m.handle
	for i, a := range args {
		f.held[i] = a.address
		f.words[i+1] = uintptr(a.address) | a.number
	}
	result, _, _ := purego.SyscallN(function, f.words[:len(args)+1]...)
	return int32(result)
}

// edit makes a call after any queued additions, and keeps the first refusal
// for Run to report.
func (m *Model) edit(what string, function uintptr, args ...arg) {
	m.flush()
	m.note(what, m.call(function, args...))
}

func (m *Model) note(what string, status int32) {
	if status == statusError && m.err == nil {
		m.err = fmt.Errorf("HiGHS refused to %s", what)
	}
}
