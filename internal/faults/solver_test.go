package faults

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// solvers returns the ids of a worker's living children.
func (p *process) solvers() []int { return children(p.cmd.Process.Pid) }

func children(parent int) (pids []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*")
	for _, path := range paths {
		pid, _ := strconv.Atoi(filepath.Base(path))
		if statField(pid, parentField) == parent {
			pids = append(pids, pid)
		}
	}
	return pids
}

// stat returns what /proc says of a process after its name, or nothing if it is dead.
func stat(pid int) []string {
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(data[bytes.LastIndexByte(data, ')')+1:]))
	if len(fields) == 0 || fields[0] == "Z" {
		return nil
	}
	return fields
}

// The fields of stat. Ticks in the kernel follow those in the program.
const (
	parentField         = 1
	userTicksField      = 11
	deadChildTicksField = 13
	residentField       = 21
)

func statField(pid, field int) (value int) {
	if fields := stat(pid); field < len(fields) {
		value, _ = strconv.Atoi(fields[field])
	}
	return value
}

func (p *process) killSolvers() {
	for _, pid := range p.solvers() {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may just have ended
	}
}

// holdNextSolve freezes the child that a new worker keeps ready, so that its
// first solve lasts until release is called.
func (p *process) holdNextSolve() (release func()) {
	p.t.Helper()
	solver := p.awaitReady().solvers()[0]
	must(p.t, syscall.Kill(solver, syscall.SIGSTOP))
	return func() { must(p.t, syscall.Kill(solver, syscall.SIGCONT)) }
}
