package isolate

import (
	"bytes"
	"fmt"
	"os"
	"syscall"
)

// executable still names this program after an upgrade has replaced its file.
func executable() (string, error) { return "/proc/self/exe", nil }

// childAttributes keeps the terminal's Ctrl-C from the child, and has it killed
// with its parent even when it is frozen.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// nameProcess replaces "exe" in top's list. It is only a courtesy.
func nameProcess() { _ = os.WriteFile("/proc/self/comm", []byte(processName), 0) }

// resetPeakMemory starts a new measurement. Where the kernel refuses, the peak
// also covers earlier solves, none of which was large or the child would have
// been retired.
func resetPeakMemory() { _ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) }

// peakMemory returns a process's greatest resident size in bytes, or 0 once it has gone.
func peakMemory(pid int) int64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return 0
	}
	_, rest, _ := bytes.Cut(status, []byte("VmHWM:"))
	var kibibytes int64
	if _, err := fmt.Sscan(string(rest), &kibibytes); err != nil {
		return 0
	}
	return kibibytes << 10
}
