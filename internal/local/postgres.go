package local

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	user            = "deckle" // of both servers
	invalidPassword = "28P01"  // an SQLSTATE
)

// PostgresConfig says where a private Postgres lives.
type PostgresConfig struct {
	Bin       string // the folder of initdb and postgres
	Dir       string // for the data, the password and the log; made on first use
	Port      int
	Throwaway bool // never wait for the disk, at the risk of losing the data in a power cut

	movable bool // take another port if Port is in use
}

// Postgres is a running private server. It ends when this process does.
type Postgres struct {
	port     int
	password string
	stop     context.CancelFunc
	done     chan struct{}
	err      error // why it ended; set before done is closed
}

// StartPostgres returns once the server accepts connections. Only the start
// is bounded by ctx.
func StartPostgres(ctx context.Context, config PostgresConfig) (*Postgres, error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	p, err := startPostgres(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("start Postgres: %w", err)
	}
	return p, nil
}

func startPostgres(ctx context.Context, config PostgresConfig) (*Postgres, error) {
	c, err := openCluster(ctx, config.Dir, config.Bin)
	if err != nil {
		return nil, err
	}
	p := &Postgres{port: config.Port, done: make(chan struct{})}
	p.password, err = password(c.path("password"))
	if err == nil {
		err = c.prepare(ctx, config.Throwaway)
	}
	if err == nil && config.movable {
		p.port, err = PortOr(config.Port)
	}
	if err == nil {
		err = p.run(context.WithoutCancel(ctx), c, config.Throwaway)
	}
	if err != nil {
		return nil, errors.Join(err, c.dir.Close())
	}
	if err := p.await(ctx); err != nil {
		p.Stop()
		return nil, err
	}
	return p, nil
}

// run starts the server, and closes the cluster when it ends.
func (p *Postgres) run(ctx context.Context, c *cluster, throwaway bool) error {
	_ = os.Rename(c.path("log"), c.path("log.previous")) // there is none at the first start
	log, err := os.OpenFile(c.path("log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	args := []string{
		"-D", inherited + "/data", "-p", strconv.Itoa(p.port),
		"-c", "listen_addresses=" + loopback, "-c", "unix_socket_directories=",
	}
	if throwaway {
		args = append(args, "-c", "fsync=off", "-c", "full_page_writes=off", "-c", "max_connections=300")
	}
	ctx, p.stop = context.WithCancel(ctx)
	cmd := c.command(ctx, "postgres", args...)
	cmd.Stdout = log
	cmd.Stderr = log
	go func() {
		err := <-launch(cmd)
		if err == nil {
			err = errors.New("it was shut down")
		}
		output, _ := os.ReadFile(log.Name()) // only adds detail
		p.err = errors.Join(withOutput(err, string(output)), log.Close(), c.dir.Close())
		close(p.done)
	}()
	return nil
}

// launch runs cmd to its end on a thread of its own: the parent-death signal
// is sent when the thread that started a child ends, not the process.
func launch(cmd *exec.Cmd) <-chan error {
	ended := make(chan error, 1)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		ended <- cmd.Run()
	}()
	return ended
}

func (p *Postgres) await(ctx context.Context) error {
	var refusal error
	err := poll(ctx, func() (bool, error) {
		select {
		case <-p.done:
			return false, p.err
		default:
		}
		conn, err := pgx.Connect(ctx, p.URL("postgres")+"&connect_timeout=10")
		if err == nil {
			return true, conn.Close(ctx)
		}
		refusal = err
		if failure, ok := errors.AsType[*pgconn.PgError](err); ok && failure.Code == invalidPassword {
			return false, err
		}
		return false, nil
	})
	if ctx.Err() != nil {
		return errors.Join(err, refusal)
	}
	return err
}

// URL reaches a database of the server as its superuser, password included.
func (p *Postgres) URL(database string) string {
	return (&url.URL{
		Scheme: "postgres", User: url.UserPassword(user, p.password),
		Host: address(p.port), Path: database, RawQuery: "sslmode=disable",
	}).String()
}

// CreateDatabase makes an empty database, unless one has that name.
func (p *Postgres) CreateDatabase(ctx context.Context, name string) error {
	conn, err := pgx.Connect(ctx, p.URL("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var found bool
	err = conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name).Scan(&found)
	if err == nil && !found {
		_, err = conn.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{name}.Sanitize())
	}
	return err
}

// Stop drops the server's connections and returns once it has shut down.
func (p *Postgres) Stop() {
	p.stop()
	<-p.done
}
