package isolate

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// The search makes many short-lived nodes, so a child collects garbage lazily
// until its heap nears a limit.
const (
	// heapGrowth is the percentage by which the heap grows between collections.
	heapGrowth = 300
	// softHeapLimit is where the collector stops being lazy.
	softHeapLimit = 300 << 20
	// heapPercent is the heap's share of a memory limit. HiGHS needs the rest.
	heapPercent = 75
)

// process is a child, as its parent sees it.
type process struct {
	cmd      *exec.Cmd
	requests *os.File
	replies  chan reply    // closed when the child has no more to say
	exited   chan struct{} // closed when it has been waited for
	stderr   firstLines
	version  string // of HiGHS; empty until the child has greeted
}

func start(config Config) (*process, error) {
	cmd, err := command(config)
	if err != nil {
		return nil, fmt.Errorf("starting the solver: %w", err)
	}
	p := &process{cmd: cmd, replies: make(chan reply), exited: make(chan struct{})}
	if err := p.launch(); err != nil {
		return nil, fmt.Errorf("starting the solver: %w", err)
	}
	return p, nil
}

func command(config Config) (*exec.Cmd, error) {
	path, err := executable()
	if err != nil {
		return nil, err
	}
	// The child has no use for the settings, which hold passwords.
	env := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "DECKLE_") })
	env = append(env, libraryVariable+"="+config.Library)
	heap := int64(softHeapLimit)
	if config.MemoryLimit > 0 {
		heap = min(heap, config.MemoryLimit/100*heapPercent)
	}
	env = append(env, "GOGC="+strconv.Itoa(heapGrowth), "GOMEMLIMIT="+strconv.FormatInt(heap, 10))
	return &exec.Cmd{Path: path, Args: []string{processName}, Env: env, SysProcAttr: childAttributes()}, nil
}

func (p *process) launch() error {
	childIn, requests, err := os.Pipe()
	if err != nil {
		return err
	}
	defer childIn.Close()
	replies, childOut, err := os.Pipe()
	if err != nil {
		requests.Close()
		return err
	}
	defer childOut.Close()
	p.requests = requests
	p.cmd.ExtraFiles = []*os.File{childIn, childOut}
	p.cmd.Stderr = &p.stderr

	started := make(chan error)
	go p.run(started)
	if err := <-started; err != nil {
		requests.Close()
		replies.Close()
		return err
	}
	go p.read(replies)
	return nil
}

// run holds on to the thread that starts the child, because Linux sends the
// parent-death signal when that thread ends.
func (p *process) run(started chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := p.cmd.Start()
	started <- err
	if err == nil {
		_ = p.cmd.Wait() // death reads the state
		close(p.exited)
	}
}

func (p *process) read(replies *os.File) {
	defer close(p.replies)
	defer replies.Close()
	decoder := json.NewDecoder(replies)
	for {
		var r reply
		if decoder.Decode(&r) != nil {
			return
		}
		p.replies <- r
	}
}

// send drops a failed write: the child has died, and its replies will end.
func (p *process) send(r request) { _ = json.NewEncoder(p.requests).Encode(r) }

func (p *process) awaitGreeting(ctx context.Context) error {
	if p.version != "" {
		return nil
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case r, open := <-p.replies:
		if !open {
			return p.death()
		}
		p.version = r.Version
		return r.err()
	}
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *process) kill() { _ = p.cmd.Process.Kill() } // it fails only if the child has gone

// stop ends the child and frees what it held. It may be called again.
func (p *process) stop() {
	p.kill()
	p.requests.Close()
	for range p.replies {
		continue
	}
	<-p.exited
}

// death explains the end of a child that nobody told to stop. One that died
// before it greeted never saw a batch, so that is no Failure.
func (p *process) death() error {
	p.stop()
	cause := p.cmd.ProcessState.String()
	if words := p.stderr.String(); words != "" {
		cause = words + " (" + cause + ")"
	}
	if p.version == "" {
		return fmt.Errorf("the solver did not start: %s", cause)
	}
	return &Failure{"the solver crashed: " + cause}
}

// firstLines keeps the start of a child's standard error, where Go and C++ both
// name the cause of a crash.
type firstLines struct{ text []byte }

func (f *firstLines) Write(data []byte) (int, error) {
	const room = 300 // bytes: enough for the cause, and short enough for a plan's reason
	f.text = append(f.text, data[:min(len(data), room-len(f.text))]...)
	return len(data), nil
}

func (f *firstLines) String() string {
	cause, _, _ := strings.Cut(strings.ToValidUTF8(string(f.text), ""), "\n\n")
	return strings.Join(strings.Fields(cause), " ")
}
