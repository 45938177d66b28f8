package main

import (
	"github.com/deckle/deckle/internal/deps"
	"github.com/deckle/deckle/internal/isolate"
)

// In init, so that this package's test binary can be a solver's child too.
func init() { isolate.RunIfChild() }

// childConfig finds HiGHS, and says how a solver's children run.
func childConfig(s settings) (isolate.Config, error) {
	library, err := deps.FindHiGHS(s.HiGHSLibrary)
	return isolate.Config{Library: library, MemoryLimit: int64(s.MemoryLimit)}, err
}
