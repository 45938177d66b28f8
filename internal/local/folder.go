package local

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// What a data folder holds.
const (
	lockFile      = "deckle.lock"
	envFile       = "env"
	portsFile     = "ports"
	natsDir       = "nats"
	postgresDir   = "postgres"
	tokenFile     = "web-token"
	readTokenFile = "web-read-token"
)

// Endpoints reach a stack's servers. All but WebURL hold a secret.
type Endpoints struct {
	NATSURL     string
	DatabaseURL string

	WebURL, Token, ReadToken string
}

// variable is one line of the env file.
type variable struct {
	name  string
	value *string
}

func (e *Endpoints) variables() []variable {
	return []variable{
		{"DECKLE_NATS_URL", &e.NATSURL}, {"DECKLE_DATABASE_URL", &e.DatabaseURL},
		{"DECKLE_URL", &e.WebURL}, {"DECKLE_TOKEN", &e.Token}, {"DECKLE_READ_TOKEN", &e.ReadToken},
	}
}

// DefaultDir returns the data folder that serves when none is named.
func DefaultDir() (string, error) {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "deckle"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("there is no default data folder (%w): name one with --data", err)
	}
	return filepath.Join(home, ".local", "share", "deckle"), nil
}

// Running returns the endpoints of the stack in the default folder, if one is
// running there and ready.
func Running() (Endpoints, bool) {
	dir, err := DefaultDir()
	if err != nil {
		return Endpoints{}, false
	}
	lock, err := os.Open(filepath.Join(dir, lockFile))
	if err != nil {
		return Endpoints{}, false
	}
	defer lock.Close()
	if free, err := tryLock(lock, syscall.LOCK_SH); free || err != nil {
		return Endpoints{}, false // an env file may be left by a stack that was killed
	}
	var e Endpoints
	text, err := os.ReadFile(filepath.Join(dir, envFile))
	for line := range strings.FieldsSeq(string(text)) {
		for _, v := range e.variables() {
			if value, found := strings.CutPrefix(line, v.name+"="); found {
				*v.value = value
			}
		}
	}
	return e, err == nil && e.NATSURL != "" && e.DatabaseURL != ""
}

// claim locks a data folder for this process, making it if need be.
func claim(ctx context.Context, dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("make the data folder: %w", err)
	}
	if err := refuseStrangers(dir); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(dir, lockFile), os.O_RDONLY|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("use the data folder: %w", err)
	}
	// Running holds the lock for a moment, as does a process being killed.
	const moment = time.Second
	patience, cancel := context.WithTimeout(ctx, moment)
	defer cancel()
	err = poll(patience, func() (bool, error) { return tryLock(lock, syscall.LOCK_EX) })
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("another 'deckle up' is using %s: stop it, or name another folder with --data", dir)
	}
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return lock, nil
}

// refuseStrangers protects the files of a folder that has not served as a data
// folder before.
func refuseStrangers(dir string) error {
	for _, name := range []string{envFile, portsFile, natsDir, postgresDir, tokenFile, readTokenFile} {
		if _, err := os.Lstat(filepath.Join(dir, name)); err != nil {
			continue
		}
		if _, err := os.Lstat(filepath.Join(dir, lockFile)); errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s is not Deckle's and would be overwritten: name another folder with --data", filepath.Join(dir, name))
		}
	}
	return nil
}
