package faults

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

var programDir string

func TestMain(m *testing.M) {
	m.Run()
	_ = os.RemoveAll(programDir)
}

// program builds deckle, with the race detector if the tests have it.
var program = sync.OnceValues(func() (path string, err error) {
	// Reading the sources ties the cached results of these tests to them.
	for _, dir := range []string{"cmd", "internal", "worker"} {
		_ = filepath.WalkDir("../../"+dir, func(string, fs.DirEntry, error) error { return nil })
	}
	programDir, err = os.MkdirTemp("", "deckle-faults-")
	if err != nil {
		return "", err
	}
	info, _ := debug.ReadBuildInfo()
	race := slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
	path = filepath.Join(programDir, "deckle")
	const noDebugInfo = "-ldflags=-w" // writing it is most of the linker's work
	build := exec.Command("go", "build", fmt.Sprint("-race=", race), "-buildvcs=false", noDebugInfo, "-o", path, "../../cmd/deckle")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return path, nil
})

// alarms fail a test if any process prints them, whatever the test is about.
var alarms = []string{"DATA RACE", "\npanic: ", "the solver dropped"}

// process is a running deckle command.
type process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr transcript
	exited         chan struct{}
}

// start runs deckle with no other settings than those given.
func start(t testing.TB, settings []string, args ...string) *process {
	t.Helper()
	path, err := program()
	must(t, err)
	p := &process{t: t, cmd: exec.Command(path, args...), exited: make(chan struct{})}
	p.cmd.Env = settings
	p.cmd.Stdout = &p.stdout
	p.cmd.Stderr = &p.stderr
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // exitCode reads the state
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.kill()
		log := p.stderr.String()
		if slices.ContainsFunc(alarms, func(alarm string) bool { return strings.Contains(log, alarm) }) {
			t.Errorf("deckle %s went wrong:\n%s", args[0], log)
		} else if t.Failed() {
			t.Logf("deckle %s (%d) ended with:\n%s", args[0], p.cmd.Process.Pid, log[max(0, len(log)-3000):])
		}
	})
	return p
}

// signal passes over a process that has ended.
func (p *process) signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.exited
}

func (p *process) stop() *process {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	return p.expectExit(0)
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *process) exitCode() int {
	p.t.Helper()
	await(p.t, "the process to end", p.hasExited)
	return p.cmd.ProcessState.ExitCode()
}

func (p *process) expectExit(code int) *process {
	p.t.Helper()
	if got := p.exitCode(); got != code {
		p.t.Fatalf("exit code %d, want %d", got, code)
	}
	return p
}

// logLine holds the fields of a worker's log that the tests look at.
type logLine struct {
	Message string `json:"msg"`
	BatchID string `json:"batch_id"`
	Address string `json:"address"`
}

// logged returns the lines whose message starts with prefix, about the batch if one is named.
func (p *process) logged(prefix, batchID string) (lines []logLine) {
	for text := range strings.Lines(p.stderr.String()) {
		var line logLine
		if json.Unmarshal([]byte(text), &line) == nil && strings.HasPrefix(line.Message, prefix) && (batchID == "" || line.BatchID == batchID) {
			lines = append(lines, line)
		}
	}
	return lines
}

func (p *process) awaitLog(prefix, batchID string) logLine {
	p.t.Helper()
	await(p.t, fmt.Sprintf("%q %s in the log", prefix, batchID), func() bool { return len(p.logged(prefix, batchID)) > 0 })
	return p.logged(prefix, batchID)[0]
}

func (p *process) get(path string) (status int, body string) {
	p.t.Helper()
	url := "http://" + p.awaitLog("serving health", "").Address + path
	request, err := http.NewRequestWithContext(p.t.Context(), http.MethodGet, url, http.NoBody)
	must(p.t, err)
	response, err := http.DefaultClient.Do(request)
	must(p.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(p.t, err)
	return response.StatusCode, string(data)
}

func (p *process) awaitPage(path, text string) *process {
	p.t.Helper()
	await(p.t, fmt.Sprintf("%q at %s", text, path), func() bool {
		_, body := p.get(path)
		return strings.Contains(body, text)
	})
	return p
}

func (p *process) awaitReady() *process {
	p.t.Helper()
	return p.awaitPage("/readyz", "ok")
}

// transcript can be read while a process writes it.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (t *transcript) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(data)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}
