//go:build !linux

package isolate

import (
	"os"
	"syscall"
)

func executable() (string, error) { return os.Executable() }

// childAttributes keeps the terminal's Ctrl-C from the child.
func childAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Without /proc, a child keeps its name and its memory is not measured.

func nameProcess()         {}
func resetPeakMemory()     {}
func peakMemory(int) int64 { return 0 }
