package local

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	databaseName = "deckle"
	portsFormat  = "nats %d\npostgres %d\nweb %d\n"

	// The ports that a stack in the default folder prefers. Postgres keeps
	// clear of 5432, which the system's own may want later.
	usualNATSPort     = 4222
	usualPostgresPort = 15432
	usualWebPort      = 8780
)

// Stack is NATS and Postgres running on one data folder, with a port and tokens for the web page.
type Stack struct {
	Endpoints
	Dir string
	// WebPort is a loopback port that was free at the start.
	WebPort int

	lock     *os.File
	nats     *NATS
	postgres *Postgres
}

// Start runs both servers on dir, on the ports that they had there before, or
// else on free ones. An empty dir means DefaultDir and the usual ports.
func Start(ctx context.Context, dir, postgresBin string) (_ *Stack, err error) {
	var natsPort, postgresPort, webPort int
	if dir == "" {
		natsPort = usualNATSPort
		postgresPort = usualPostgresPort
		webPort = usualWebPort
		dir, err = DefaultDir()
	} else {
		dir, err = filepath.Abs(dir)
		if text, err := os.ReadFile(filepath.Join(dir, portsFile)); err == nil {
			_, _ = fmt.Sscanf(string(text), portsFormat, &natsPort, &postgresPort, &webPort) // else any will do
		}
	}
	if err != nil {
		return nil, err
	}
	s := &Stack{Dir: dir, WebPort: webPort}
	s.lock, err = claim(ctx, dir)
	if err != nil {
		return nil, err
	}
	if err := s.start(ctx, postgresBin, natsPort, postgresPort); err != nil {
		s.Stop()
		return nil, err
	}
	return s, nil
}

func (s *Stack) start(ctx context.Context, postgresBin string, natsPort, postgresPort int) (err error) {
	if err := os.Remove(s.EnvFile()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	s.postgres, err = StartPostgres(ctx, PostgresConfig{
		Bin: postgresBin, Dir: filepath.Join(s.Dir, postgresDir), Port: postgresPort, movable: true,
	})
	if err != nil {
		return err
	}
	if err := s.postgres.CreateDatabase(ctx, databaseName); err != nil {
		return fmt.Errorf("create the database: %w", err)
	}
	natsPort, err = PortOr(natsPort)
	if err != nil {
		return err
	}
	s.nats, err = startPrivateNATS(filepath.Join(s.Dir, natsDir), natsPort)
	if err != nil {
		return err
	}
	s.Endpoints = Endpoints{NATSURL: s.nats.URL(), DatabaseURL: s.postgres.URL(databaseName)}
	if err := s.prepareWeb(); err != nil {
		return err
	}
	return writePrivate(filepath.Join(s.Dir, portsFile), fmt.Sprintf(portsFormat, natsPort, s.postgres.port, s.WebPort))
}

// prepareWeb keeps the tokens from one start to the next, so that nobody has to sign in again.
func (s *Stack) prepareWeb() (err error) {
	s.Token, err = password(filepath.Join(s.Dir, tokenFile))
	if err != nil {
		return err
	}
	s.ReadToken, err = password(filepath.Join(s.Dir, readTokenFile))
	if err != nil {
		return err
	}
	s.WebPort, err = PortOr(s.WebPort)
	return err
}

func startPrivateNATS(dir string, port int) (*NATS, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	secret, err := password(filepath.Join(dir, "password"))
	if err != nil {
		return nil, err
	}
	options := NATSOptions(dir, port)
	options.Username = user
	options.Password = secret
	options.SyncAlways = true // a batch that was accepted survives a power cut
	return StartNATS(options)
}

// EnvFile returns the path of the file that Announce writes.
func (s *Stack) EnvFile() string { return filepath.Join(s.Dir, envFile) }

// Announce writes the endpoints to the env file, whose presence tells others
// that the stack is ready.
func (s *Stack) Announce() error {
	var text string
	for _, v := range s.variables() {
		text += v.name + "=" + *v.value + "\n"
	}
	return writePrivate(s.EnvFile(), text)
}

// Wait returns nil when ctx ends, or an error if Postgres ends first.
func (s *Stack) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-s.postgres.done:
		return fmt.Errorf("the private Postgres ended: %w", s.postgres.err)
	}
}

// Stop shuts both servers down and frees the folder.
func (s *Stack) Stop() {
	_ = os.Remove(s.EnvFile()) // absent if the stack never got ready
	if s.nats != nil {
		s.nats.Stop()
	}
	if s.postgres != nil {
		s.postgres.Stop()
	}
	_ = s.lock.Close() // nothing was written to it
}
