package local

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/deckle/deckle/internal/deps"
)

const (
	// OldestPostgres is the oldest major version that Deckle's SQL runs on.
	OldestPostgres = 15

	// nobody is the user and group that Postgres runs as when Deckle is root,
	// which Postgres refuses to be.
	nobody = 65534

	// systemCache takes a copy of programs that nobody cannot reach.
	systemCache = "/var/cache/deckle"

	// inherited is how Postgres names the cluster's folder. It gets the folder
	// already open, so it needs no right to enter those above, such as root's
	// home, and none of them has to be opened up.
	inherited = "/proc/self/fd/3"

	// quotedLines of a failed program's output hold Postgres's error with its detail and hint.
	quotedLines = 4

	// pollInterval is short beside the time that a server takes to start or stop.
	pollInterval = 25 * time.Millisecond
)

// cluster is a locked folder with the data, password and log of one Postgres,
// and the means to run programs on it.
type cluster struct {
	dir     *os.File
	bin     string
	account *syscall.Credential // nil for our own
}

// openCluster waits for the folder's lock. Postgres inherits it, so a server
// that is still shutting down after its parent was killed is waited for.
func openCluster(ctx context.Context, dir, bin string) (*cluster, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	file, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	c := &cluster{dir: file, bin: bin}
	err = poll(ctx, func() (bool, error) { return tryLock(file, syscall.LOCK_EX) })
	if err != nil {
		err = fmt.Errorf("wait for the Postgres that uses %s to end: %w", dir, err)
	} else if os.Geteuid() == 0 {
		err = c.leaveRoot(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return c, nil
}

func (c *cluster) path(name string) string { return filepath.Join(c.dir.Name(), name) }

// leaveRoot picks the account for Postgres, which is the data's owner or else
// nobody, and sees to it that this account can run the programs.
func (c *cluster) leaveRoot(ctx context.Context) error {
	c.account = &syscall.Credential{Uid: nobody, Gid: nobody}
	if info, err := os.Stat(c.path("data")); err == nil {
		if owner, ok := info.Sys().(*syscall.Stat_t); ok && owner.Uid != 0 {
			c.account = &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}
		} else if err := c.handOver("data"); err != nil { // a copy that root restored
			return err
		}
	}
	if err := c.dir.Chmod(0o711); err != nil {
		return err
	}
	if _, err := c.major(ctx); !errors.Is(err, fs.ErrPermission) {
		return err
	}
	copied, err := deps.CopyPostgres(c.bin, systemCache)
	if err != nil {
		return fmt.Errorf("user %d, who runs Postgres in place of root, cannot reach %s: move it, or run as an ordinary user (copy to %s: %w)",
			c.account.Uid, c.bin, systemCache, err)
	}
	c.bin = copied
	return os.Chmod(systemCache, 0o755)
}

// handOver gives a file or a tree in the cluster to the account.
func (c *cluster) handOver(name string) error {
	if c.account == nil {
		return nil
	}
	return filepath.WalkDir(c.path(name), func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, int(c.account.Uid), int(c.account.Gid))
	})
}

func (c *cluster) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(c.bin, program), args...)
	cmd.Dir = "/"
	cmd.Env = []string{"LC_ALL=C", "TZ=UTC", "LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH")}
	cmd.ExtraFiles = []*os.File{c.dir}
	// In a group of its own, Postgres misses a terminal's Ctrl-C and stays up
	// while the worker finishes. SIGINT is its fast, clean shutdown.
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: c.account, Setpgid: true, Pdeathsig: syscall.SIGINT}
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGINT) }
	return cmd
}

func (c *cluster) major(ctx context.Context) (int, error) {
	_, major, err := parseVersion(c.command(ctx, "postgres", "--version"))
	return major, err
}

// PostgresVersion returns the version of the server in bin, such as "18.4",
// or an error if it does not run or is too old.
func PostgresVersion(ctx context.Context, bin string) (string, error) {
	version, _, err := parseVersion(exec.CommandContext(ctx, filepath.Join(bin, "postgres"), "--version"))
	return version, err
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) ((\d+)\S*)`)

func parseVersion(cmd *exec.Cmd) (version string, major int, err error) {
	output, err := cmd.CombinedOutput()
	if err != nil {
		return "", 0, fmt.Errorf("%s does not run: %w", cmd.Path, withOutput(err, string(output)))
	}
	match := versionPattern.FindStringSubmatch(string(output))
	if match == nil {
		return "", 0, fmt.Errorf("%s is not Postgres", cmd.Path)
	}
	major, _ = strconv.Atoi(match[2])
	if major < OldestPostgres {
		return "", 0, fmt.Errorf("%s is Postgres %s, and %d or later is needed: run 'deckle doctor --fix'", cmd.Path, match[1], OldestPostgres)
	}
	return match[1], major, nil
}

// prepare creates the data on first use, and checks that it fits the programs.
func (c *cluster) prepare(ctx context.Context, throwaway bool) error {
	major, err := c.major(ctx)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(c.path("data/PG_VERSION"))
	switch made := strings.TrimSpace(string(text)); {
	case errors.Is(err, fs.ErrNotExist):
		return c.create(ctx, throwaway)
	case err != nil:
		return err
	case made != strconv.Itoa(major):
		return fmt.Errorf("%s was made by Postgres %s, and %s is Postgres %d: "+
			"set DECKLE_POSTGRES_BIN to a Postgres %[2]s, or use another data folder",
			c.path("data"), made, c.bin, major)
	}
	return nil
}

// create runs initdb on a draft, so that being killed leaves no half of a database.
func (c *cluster) create(ctx context.Context, throwaway bool) error {
	draft := c.path("draft")
	if err := errors.Join(os.RemoveAll(draft), os.Mkdir(draft, 0o700), c.handOver("draft"), c.handOver("password")); err != nil {
		return err
	}
	args := []string{
		"--pgdata", inherited + "/draft", "--username", user, "--pwfile", inherited + "/password",
		"--auth", "scram-sha-256", "--encoding", "UTF8", "--locale", "C",
	}
	if throwaway {
		args = append(args, "--no-sync")
	}
	var output strings.Builder
	cmd := c.command(ctx, "initdb", args...)
	cmd.Stderr = &output
	if err := <-launch(cmd); err != nil {
		return fmt.Errorf("initdb: %w", withOutput(err, output.String()))
	}
	return os.Rename(draft, c.path("data"))
}

// withOutput adds the end of what a failed program wrote, on one line.
func withOutput(err error, output string) error {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	if lines[0] == "" {
		return err
	}
	return fmt.Errorf("%w: %s", err, strings.Join(lines[max(0, len(lines)-quotedLines):], "; "))
}

// poll calls done until it reports true or fails, or ctx ends.
func poll(ctx context.Context, done func() (bool, error)) error {
	for {
		if ok, err := done(); ok || err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}
