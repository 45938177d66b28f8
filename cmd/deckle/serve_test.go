package main

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/http/cookiejar"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/web/webtest"
)

var signInLink = regexp.MustCompile(`http://\S+/signin\S+`)

// link starts a command, and returns the link that it prints with all that it printed before.
func (u upUser) link(args ...string) (link, printed string) {
	u.t.Helper()
	cmd := u.command(args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	stderr, err := cmd.StderrPipe()
	webtest.Must(u.t, err)
	webtest.Must(u.t, cmd.Start())
	u.t.Cleanup(func() {
		_ = cmd.Wait()
		if !cmd.ProcessState.Success() {
			u.t.Errorf("deckle %s ended with %s", args, cmd.ProcessState)
		}
	})
	for lines := bufio.NewScanner(stderr); link == "" && lines.Scan(); {
		link = signInLink.FindString(lines.Text())
		printed += lines.Text() + "\n"
	}
	if link == "" {
		u.t.Fatalf("deckle %s printed no link:\n%s", args, printed)
	}
	return link, printed
}

func expectSignIn(t *testing.T, link string) {
	t.Helper()
	jar, _ := cookiejar.New(nil)
	base, _, _ := strings.Cut(link, "/signin")
	for _, step := range []struct {
		address string
		status  int
	}{{base + "/batches", 401}, {link, 303}, {base + "/batches", 200}} {
		client := http.Client{Jar: jar, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
		response, err := client.Get(step.address)
		webtest.Must(t, err)
		response.Body.Close()
		if response.StatusCode != step.status {
			t.Fatalf("%s: %s, want %d", step.address, response.Status, step.status)
		}
	}
}

func TestUpPrintsALinkAndMoreServersJoinIt(t *testing.T) {
	user, home := newUpUser(t)
	link, printed := user.link("up", "--data", home, "--no-worker")
	expectSignIn(t, link)
	text, err := os.ReadFile(filepath.Join(home, "env"))
	webtest.Must(t, err)
	env := regexp.MustCompile(`DECKLE_URL=(http://127\.0\.0\.1:\d+)\nDECKLE_TOKEN=(\w{20,})\n`).FindStringSubmatch(string(text))
	if env == nil || !strings.HasPrefix(link, env[1]) || strings.Contains(printed, env[2]) {
		t.Fatalf("want the address and a token in the file, and the token nowhere else:\n%s\n%s", text, printed)
	}

	user.env = append(user.env, strings.Fields(string(text))...)
	addr := fmt.Sprint("127.0.0.1:", localtest.FreePort(t))
	second, _ := user.link("serve", "--addr", addr)
	expectSignIn(t, second)
	expectSignIn(t, strings.Replace(link, env[1], "http://"+addr, 1))
	user.expect(0, "", "serve", "--check", "--addr", addr)
	user.expect(0, "Only to read: "+env[1], "serve", "--link")
	user.expect(exitFault, "--addr", "serve", "--addr", addr)

	user.env = append(user.env, "DECKLE_TOKEN=")
	own, _ := user.link("serve", "--addr", "127.0.0.1:0")
	expectSignIn(t, own)
}

func TestServeIsPrivateUnlessToldOtherwise(t *testing.T) {
	if host, _, _ := net.SplitHostPort(newServeCommand().Flag("addr").DefValue); !net.ParseIP(host).IsLoopback() {
		t.Errorf("by default it listens on %s", host)
	}
	user, _ := newUpUser(t)
	user.expect(exitBadInput, "host and a port", "serve", "--addr", "8780")
	user.env = append(user.env, "DECKLE_TOKEN=short", "DECKLE_URL=https://deckle.test")
	user.expect(exitBadInput, "at least 16 characters", "serve", "--addr", "127.0.0.1:0")
}
