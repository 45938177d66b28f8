package main

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/deps"
)

// upUser runs deckle with a home of its own and no settings for servers.
type upUser struct {
	t   *testing.T
	env []string
}

func newUpUser(t *testing.T) (user upUser, home string) {
	t.Helper()
	library, err := deps.FindHiGHS(os.Getenv("DECKLE_HIGHS_LIBRARY"))
	if err != nil {
		t.Fatal(err)
	}
	bin, err := deps.FindPostgres(os.Getenv("DECKLE_POSTGRES_BIN"))
	if err != nil {
		t.Fatal(err)
	}
	home = t.TempDir()
	return upUser{t, []string{
		"HOME=" + home, "DECKLE_HIGHS_LIBRARY=" + library, "DECKLE_POSTGRES_BIN=" + bin,
		"DECKLE_TIME_LIMIT=5m", "DECKLE_HTTP_ADDR=off", "GORACE=atexit_sleep_ms=0",
	}}, home
}

func (u upUser) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(u.t.Context(), "deckle", args...)
	cmd.Env = u.env
	return cmd
}

// expect runs a command to its end.
func (u upUser) expect(code int, text string, args ...string) {
	u.t.Helper()
	cmd := u.command(args...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code || !strings.Contains(string(output), text) {
		u.t.Fatalf("deckle %s: %v; want exit code %d and %q in:\n%s", args, err, code, text, output)
	}
}

// up returns once dir/env is written, with its lines and a way to end the process.
func (u upUser) up(dir string, args ...string) (env []string, stop func(syscall.Signal) error) {
	u.t.Helper()
	file := filepath.Join(dir, "env")
	stale, _ := os.Stat(file)
	cmd := u.command(append([]string{"up"}, args...)...)
	cmd.Stderr = u.t.Output()
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	if err := cmd.Start(); err != nil {
		u.t.Fatal(err)
	}
	var ended error
	done := make(chan struct{})
	go func() { ended = cmd.Wait(); close(done) }()
	u.t.Cleanup(func() { <-done })
	for {
		select {
		case <-done:
			u.t.Fatalf("up ended: %v", ended)
		case <-time.After(20 * time.Millisecond):
		}
		if info, err := os.Stat(file); err == nil && (stale == nil || !info.ModTime().Equal(stale.ModTime())) {
			break
		}
	}
	text, err := os.ReadFile(file)
	if err != nil {
		u.t.Fatal(err)
	}
	return strings.Fields(string(text)), func(signal syscall.Signal) error {
		_ = cmd.Process.Signal(signal)
		<-done
		return ended
	}
}

func TestUpServesOtherCommandsWithNoSettings(t *testing.T) {
	user, home := newUpUser(t)
	_, stop := user.up(filepath.Join(home, ".local/share/deckle"))
	user.expect(0, "3111", "submit", "--wait", "--json", "../../examples/mill.json")
	user.expect(0, "Postgres answers", "doctor")
	user.expect(exitFault, "another 'deckle up'", "up")
	if err := stop(syscall.SIGINT); err != nil {
		t.Errorf("after Ctrl-C: %v", err)
	}
	user.expect(exitFault, "deckle up", "show", "mill")
}

func TestUpKeepsBatchesResultsAndSettingsThroughAKill(t *testing.T) {
	user, dir := newUpUser(t)
	env, stop := user.up(dir, "--data", dir, "--no-worker")
	user.env = append(user.env, env...)
	user.expect(0, "", "submit", "../../examples/mill.json")
	_ = stop(syscall.SIGKILL)
	_, database, _ := strings.Cut(env[1], "=")
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		conn, err := net.Dial("tcp", hostOf(database))
		if err != nil {
			break
		}
		conn.Close()
		if time.Now().After(deadline) {
			t.Fatal("Postgres outlives up")
		}
	}

	// The settings from before still hold, and the batch is still waiting.
	_, stop = user.up(dir, "--data", dir)
	for deadline := time.Now().Add(5 * time.Minute); user.command("show", "mill").Run() != nil; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the batch was lost")
		}
	}
	_ = stop(syscall.SIGKILL)

	_, stop = user.up(dir, "--data", dir, "--no-worker")
	user.expect(0, "3111", "show", "mill", "--json")
	if err := stop(syscall.SIGINT); err != nil {
		t.Errorf("after Ctrl-C: %v", err)
	}
	if last, _ := user.up(dir, "--data", dir, "--no-worker"); !slices.Equal(env, last) {
		t.Errorf("the addresses and tokens were %q, and then %q", env, last)
	}
}

func TestUpNeedsHiGHSBeforeItStartsAnything(t *testing.T) {
	user, home := newUpUser(t)
	user.env = append(user.env, "DECKLE_HIGHS_LIBRARY=up.go")
	user.expect(exitFault, "deckle doctor --fix", "up")
	if files, _ := os.ReadDir(home); len(files) > 0 {
		t.Errorf("up left %v", files)
	}
}
