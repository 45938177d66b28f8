package localtest

import (
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// Pooler is a PgBouncer in transaction mode, which a test can stop and start.
type Pooler struct {
	URL string // of the same database, through the pooler

	t       testing.TB
	config  string
	address string
	running *exec.Cmd
}

// PgBouncer starts a pooler with so many connections to a database. It hands
// them out in turn, so a client's transactions meet different sessions.
func PgBouncer(t testing.TB, databaseURL string, connections int) *Pooler {
	t.Helper()
	target, err := url.Parse(databaseURL)
	must(t, err)
	password, _ := target.User.Password()
	port := FreePort(t)
	dir := t.TempDir()
	p := &Pooler{t: t, config: filepath.Join(dir, "pgbouncer.ini"), address: fmt.Sprint("127.0.0.1:", port)}
	config := fmt.Sprintf(`[databases]
* = host=%s port=%s user=%s password=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = %d
server_round_robin = 1
server_login_retry = 1
`, target.Hostname(), target.Port(), target.User.Username(), password, port, connections)
	if os.Geteuid() == 0 {
		config += "user = nobody\n" // it refuses to run as root
	}
	must(t, os.WriteFile(p.config, []byte(config), 0o600))
	target.Host = p.address
	p.URL = target.String()
	t.Cleanup(p.Stop)
	p.Start()
	return p
}

// Start brings a stopped pooler back with the same URL.
func (p *Pooler) Start() {
	p.t.Helper()
	if p.running != nil {
		return
	}
	var log strings.Builder
	cmd := exec.Command(program(p.t, "DECKLE_PGBOUNCER", "pgbouncer", "/usr/sbin/pgbouncer"), p.config)
	cmd.Stderr = &log
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(p.t, cmd.Start())
	p.running = cmd
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if conn, err := new(net.Dialer).DialContext(p.t.Context(), "tcp", p.address); err == nil {
			must(p.t, conn.Close())
			return
		}
	}
	p.Stop()
	p.t.Fatalf("PgBouncer did not start:\n%s", &log)
}

// Stop kills the pooler, dropping its connections.
func (p *Pooler) Stop() {
	if p.running != nil {
		_ = p.running.Process.Kill() // it may have ended by itself
		_ = p.running.Wait()
		p.running = nil
	}
}
