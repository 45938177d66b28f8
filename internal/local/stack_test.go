package local

import (
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"

	"github.com/deckle/deckle/internal/deps"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, dir string) (*Stack, error) {
	t.Helper()
	return Start(t.Context(), dir, must(deps.FindPostgres(os.Getenv("DECKLE_POSTGRES_BIN"))))
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error with %q", err, text)
	}
}

func TestServersArePrivate(t *testing.T) {
	closed := t.TempDir()
	if err := os.Chmod(closed, 0o700); err != nil {
		t.Fatal(err)
	}
	s := must(start(t, filepath.Join(closed, "the mill's data")))
	defer s.Stop()
	if err := s.Announce(); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]os.FileMode{closed: 0o700, s.Dir: 0o700, s.EnvFile(): 0o600} {
		if got := must(os.Stat(path)).Mode().Perm(); got != want {
			t.Errorf("%s has mode %o, want %o", path, got, want)
		}
	}

	conn := must(pgx.Connect(t.Context(), s.DatabaseURL))
	defer conn.Close(t.Context())
	var listens string
	const query = "SELECT current_setting('listen_addresses') || current_setting('unix_socket_directories')"
	err := conn.QueryRow(t.Context(), query).Scan(&listens)
	if err != nil || listens != loopback || !strings.HasPrefix(s.nats.server.Addr().String(), loopback+":") {
		t.Errorf("Postgres listens on %q (%v), and NATS on %s", listens, err, s.nats.server.Addr())
	}

	withoutPassword := func(address string) string {
		parsed := must(url.Parse(address))
		parsed.User = url.UserPassword(user, "wrong")
		return parsed.String()
	}
	_, err = pgx.Connect(t.Context(), withoutPassword(s.DatabaseURL))
	wantError(t, err, invalidPassword)
	_, err = nats.Connect(withoutPassword(s.NATSURL))
	wantError(t, err, "Authorization")
}

func TestStackMovesFromPortsThatWereTaken(t *testing.T) {
	first := must(start(t, t.TempDir()))
	dir := t.TempDir()
	defer first.Stop()
	for _, name := range []string{lockFile, portsFile} {
		if err := writePrivate(filepath.Join(dir, name), string(must(os.ReadFile(filepath.Join(first.Dir, name))))); err != nil {
			t.Fatal(err)
		}
	}
	second := must(start(t, dir))
	defer second.Stop()
	if second.postgres.port == first.postgres.port || second.nats.server.Addr().String() == first.nats.server.Addr().String() {
		t.Error("two stacks claim one port")
	}
}

func TestStackNoticesThatPostgresEnded(t *testing.T) {
	s := must(start(t, t.TempDir()))
	defer s.Stop()
	pid, _, _ := strings.Cut(string(must(os.ReadFile(filepath.Join(s.Dir, postgresDir, "data", "postmaster.pid")))), "\n")
	if err := syscall.Kill(must(strconv.Atoi(pid)), syscall.SIGQUIT); err != nil {
		t.Fatal(err)
	}
	wantError(t, s.Wait(t.Context()), "immediate shutdown")
}

func TestFoldersThatDoNotFitAreLeftAlone(t *testing.T) {
	for name, test := range map[string]struct {
		files []string
		want  string
	}{
		"a stranger's file":     {[]string{envFile}, "is not Deckle's"},
		"another major version": {[]string{lockFile, "postgres/data/PG_VERSION"}, "was made by Postgres 13"},
	} {
		dir := t.TempDir()
		for _, file := range test.files {
			if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o700); err != nil {
				t.Fatal(err)
			}
			if err := writePrivate(filepath.Join(dir, file), "13\n"); err != nil {
				t.Fatal(err)
			}
		}
		_, err := start(t, dir)
		wantError(t, err, test.want)
		for _, file := range test.files {
			if text, err := os.ReadFile(filepath.Join(dir, file)); string(text) != "13\n" {
				t.Errorf("%s: %s now holds %q (%v)", name, file, text, err)
			}
		}
	}
}

func TestRunningIgnoresWhatAKilledStackLeft(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	want := Endpoints{
		NATSURL:     "nats://a:b@127.0.0.1:1",
		DatabaseURL: "postgres://a:b@127.0.0.1:2/c?d=e",
		WebURL:      "http://127.0.0.1:3",
		Token:       "f=",
	}
	s := Stack{Endpoints: want, Dir: must(DefaultDir())}
	lock := must(claim(t.Context(), s.Dir))
	if err := s.Announce(); err != nil {
		t.Fatal(err)
	}
	if got, ok := Running(); !ok || got != want {
		t.Errorf("got %v, %t while the folder is held", got, ok)
	}
	lock.Close()
	if _, ok := Running(); ok {
		t.Error("a folder that nobody holds counts as running")
	}
}
