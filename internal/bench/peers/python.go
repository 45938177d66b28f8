//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const packingsolverVersion = "0.1.1233"

// python is an interpreter that can import packingsolver.
type python struct{ path, packages string }

func (p python) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, p.path, args...)
	cmd.Env = append(os.Environ(), "PYTHONPATH="+p.packages)
	cmd.Stderr = os.Stderr
	return cmd
}

// preparePython installs packingsolver under dir, unless it is there.
func preparePython(ctx context.Context, dir string) (python, error) {
	path, err := findPython(ctx)
	if err != nil {
		return python{}, err
	}
	p := python{path, filepath.Join(dir, "packingsolver-"+packingsolverVersion)}
	if _, err := os.Stat(filepath.Join(p.packages, "packingsolver")); err == nil {
		return p, nil
	}
	install := p.command(ctx, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps",
		"--only-binary", ":all:", "--target", p.packages, "packingsolver=="+packingsolverVersion)
	if err := install.Run(); err != nil {
		return python{}, fmt.Errorf("installing packingsolver with %s: %w", path, err)
	}
	return p, nil
}

func findPython(ctx context.Context) (string, error) {
	candidates := []string{"python3", "python3.12", "python3.13", "python3.14"}
	if chosen := os.Getenv("PEER_PYTHON"); chosen != "" {
		candidates = []string{chosen}
	}
	for _, path := range candidates {
		if exec.CommandContext(ctx, path, "-c", "import sys; sys.exit(sys.version_info < (3, 12))").Run() == nil {
			return path, nil
		}
	}
	return "", errors.New("packingsolver needs Python 3.12 or later: set PEER_PYTHON to such an interpreter")
}
