// Package highs binds the C API of the HiGHS solver through purego, so Deckle
// builds without a C compiler. It is the only package that touches that API.
package highs

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"
)

// LibraryError says that a file is missing or cannot serve as Deckle's HiGHS.
type LibraryError struct {
	Path  string
	Cause string
}

func (e *LibraryError) Error() string {
	return fmt.Sprintf("cannot use HiGHS at %s: %s; run 'deckle doctor --fix', or set DECKLE_HIGHS_LIBRARY to a HiGHS 1.15 library",
		e.Path, e.Cause)
}

// library holds the addresses of the C functions.
type library struct {
	version string

	create, destroy, run, zeroAllClocks, writeModel                 uintptr
	addCols, addRows, passColName, passRowName                      uintptr
	changeSense, changeTypes, setOption, setCallback, startCallback uintptr
	modelStatus, solution, intInfo, int64Info, doubleInfo           uintptr

	// These two take a double or return a pointer, which SyscallN cannot.
	changeOffset func(model uintptr, offset float64) int32
	callbackItem func(data uintptr, name string) *float64
}

var (
	loading sync.Mutex
	loaded  atomic.Pointer[library]
)

// Load makes the library at path the process's HiGHS. After one success,
// further calls do nothing. Its error is a *LibraryError.
func Load(path string) error {
	loading.Lock()
	defer loading.Unlock()
	if loaded.Load() != nil {
		return nil
	}
	lib, err := open(path)
	if err != nil {
		return err
	}
	loaded.Store(lib)
	return nil
}

// Version returns the version of the loaded library, or "" before Load.
func Version() string {
	if lib := loaded.Load(); lib != nil {
		return lib.version
	}
	return ""
}

// Inspect returns the version of the library at path if Load would accept it,
// and a *LibraryError if not. It does not change the process's HiGHS.
func Inspect(path string) (string, error) {
	lib, err := open(path)
	if err != nil {
		return "", err
	}
	return lib.version, nil
}

func open(path string) (*library, error) {
	handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return nil, &LibraryError{path, err.Error()}
	}
	lib, err := bind(handle)
	if err != nil {
		_ = purego.Dlclose(handle) // the reason for refusing it matters more
		return nil, &LibraryError{path, err.Error()}
	}
	return lib, nil
}

func bind(handle uintptr) (*library, error) {
	var lib library
	var major, minor, patch, intSize, changeOffset, callbackItem uintptr
	for _, symbol := range []struct {
		name    string
		address *uintptr
	}{
		{"create", &lib.create}, {"destroy", &lib.destroy}, {"run", &lib.run},
		{"versionMajor", &major}, {"versionMinor", &minor}, {"versionPatch", &patch},
		{"getSizeofHighsInt", &intSize}, {"zeroAllClocks", &lib.zeroAllClocks}, {"writeModel", &lib.writeModel},
		{"addCols", &lib.addCols}, {"addRows", &lib.addRows},
		{"passColName", &lib.passColName}, {"passRowName", &lib.passRowName},
		{"changeObjectiveSense", &lib.changeSense}, {"changeObjectiveOffset", &changeOffset},
		{"changeColsIntegralityBySet", &lib.changeTypes}, {"setStringOptionValue", &lib.setOption},
		{"setCallback", &lib.setCallback}, {"startCallback", &lib.startCallback},
		{"getCallbackDataOutItem", &callbackItem}, {"getModelStatus", &lib.modelStatus}, {"getSolution", &lib.solution},
		{"getIntInfoValue", &lib.intInfo}, {"getInt64InfoValue", &lib.int64Info}, {"getDoubleInfoValue", &lib.doubleInfo},
	} {
		address, err := purego.Dlsym(handle, "Highs_"+symbol.name)
		if err != nil {
			return nil, fmt.Errorf("it lacks Highs_%s, so it is too old or another library", symbol.name)
		}
		*symbol.address = address
	}
	found := build{ask(major), ask(minor), ask(patch), ask(intSize)}
	if err := found.check(); err != nil {
		return nil, err
	}
	lib.version = found.String()
	purego.RegisterFunc(&lib.changeOffset, changeOffset)
	purego.RegisterFunc(&lib.callbackItem, callbackItem)
	return &lib, nil
}

// ask calls a function that needs no model and returns a small number.
func ask(function uintptr) int32 {
	result, _, _ := purego.SyscallN(function, 0)
	return int32(result)
}

// build is what a library says of itself.
type build struct{ major, minor, patch, intSize int32 }

func (b build) String() string { return fmt.Sprintf("%d.%d.%d", b.major, b.minor, b.patch) }

func (b build) check() error {
	switch {
	case b.intSize != 4:
		return fmt.Errorf("it was built with %d-bit integers, not 32-bit", 8*b.intSize)
	case b.major != 1 || b.minor < 10:
		return fmt.Errorf("it is version %s, not 1.10 or a later 1.x", b)
	case b.minor == 14 && b.patch == 0:
		return fmt.Errorf("version %s reports wrong optima", b)
	}
	return nil
}
