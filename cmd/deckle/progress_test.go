package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

func TestCtrlCOnATerminalPrintsTheBestPlan(t *testing.T) {
	const hard = "mill/film-1.json"
	cmd := exec.CommandContext(t.Context(), "deckle", "solve", solvetest.CasePath(hard), "--json", "--time-limit", "5m")
	cmd.Env = append(os.Environ(), "TERM=xterm", "DECKLE_HIGHS_LIBRARY="+solvetest.Library(t))
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	terminal, err := pty.StartWithAttrs(cmd, &pty.Winsize{Rows: 24, Cols: 100}, &syscall.SysProcAttr{Setsid: true, Setctty: true})
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()

	screen := bufio.NewReader(terminal)
	for line := ""; !strings.Contains(line, "profit"); {
		line, err = screen.ReadString('\r')
		if err != nil {
			t.Fatalf("no progress was shown: %v", err)
		}
	}
	if _, err := terminal.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(screen) // a terminal ends with an error, not with EOF
	if err := cmd.Wait(); err != nil || !bytes.HasSuffix(rest, []byte(clearLine)) {
		t.Fatalf("got %v, with %q left on the terminal", err, rest)
	}
	var plan trim.Plan
	if err := json.Unmarshal(stdout.Bytes(), &plan); err != nil {
		t.Fatal(err)
	}
	if err := trim.Check(solvetest.Cases(t, hard)[0].Batch, &plan); err != nil || plan.Status != trim.Feasible {
		t.Errorf("got a %s plan: %v", plan.Status, err)
	}
}

func TestTheProgressLineFitsTheTerminal(t *testing.T) {
	plan := &trim.Plan{Status: trim.Feasible, Profit: trim.NewDecimal(2979165, 3), Gap: new(0.0123), TrimPercent: 1.127, Rolls: 9}
	for columns, want := range map[int]string{
		120: "1.5 s of 10 s  profit 2979.17  gap 1.23 %  trim 1.13 %  Ctrl-C keeps this plan",
		42:  "1.5 s of 10 s  profit 2979.17  gap 1.23 %",
		41:  "1.5 s of 10 s  profit 2979.17",
		5:   "",
	} {
		if got := progressLine(plan, true, 1500*time.Millisecond, 10*time.Second, columns); got != want {
			t.Errorf("in %d columns: got %q, want %q", columns, got, want)
		}
	}
	if got := progressLine(plan, false, time.Second, time.Second, 30); got != "1.0 s of 1 s  rolls 9" {
		t.Errorf("without prices: got %q", got)
	}
}
