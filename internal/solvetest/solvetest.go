// Package solvetest serves the solvers' tests: real HiGHS, the example cases,
// seeded random batches (random*.go), a brute-force oracle for the small ones
// (oracle*.go), and a way to shrink a batch that fails.
package solvetest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/deckle/deckle/internal/cases"
	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/highs"
	"github.com/deckle/deckle/trim"
)

// Library returns the path of HiGHS.
func Library(t testing.TB) string {
	t.Helper()
	path, err := deps.FindHiGHS("")
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// LoadHiGHS loads HiGHS into the test's own process.
func LoadHiGHS(t testing.TB) {
	t.Helper()
	if err := highs.Load(Library(t)); err != nil {
		t.Fatal(err)
	}
}

// CasePath returns the path of a folder or file in examples/cases.
func CasePath(name string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", "examples", "cases", name)
}

// Cases reads a folder of examples/cases, such as "paper", or one file in it.
func Cases(t testing.TB, name string) []cases.Case {
	t.Helper()
	all, err := cases.Load(CasePath(name))
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// BatchFile reads a batch that must be valid.
func BatchFile(t testing.TB, path string) *trim.Batch {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Batch(t, string(text))
}

// Batch decodes a batch that must be valid.
func Batch(t testing.TB, text string) *trim.Batch {
	t.Helper()
	b, err := trim.Decode([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return b
}
