//go:build race

package solvetest

// Race reports whether the race detector is on.
const Race = true
