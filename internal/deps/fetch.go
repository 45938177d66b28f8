package deps

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Fetch downloads the part with pip and unpacks it under root, unless it is
// there already. It appears whole or not at all.
func (p Part) Fetch(ctx context.Context, root string) error {
	if exists(p.Path(root)) {
		return nil
	}
	wheel, err := p.download(ctx)
	if err == nil {
		err = p.unpack(wheel, root)
	}
	if err != nil {
		return fmt.Errorf("fetch %s %s: %w", p.Name, p.Version, err)
	}
	return nil
}

// Remove deletes the copy of the part under root, if there is one.
func (p Part) Remove(root string) error { return os.RemoveAll(p.dir(root)) }

func (p Part) download(ctx context.Context) ([]byte, error) {
	if runtime.GOOS != "linux" || p.sha256[machine()] == "" {
		return nil, fmt.Errorf("no build is known for %s/%s", runtime.GOOS, runtime.GOARCH)
	}
	pip, err := findPip(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "deckle-fetch-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	// Naming the Python and the platform gives everyone the same file,
	// whichever Python runs pip.
	cmd := exec.CommandContext(ctx, pip[0], slices.Concat(pip[1:], []string{
		"download", "--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary", ":all:",
		"--python-version", "3.11", "--implementation", "cp", "--abi", "cp311",
		"--platform", "manylinux_2_28_" + machine(), "--dest", dir, p.wheel,
	})...)
	cmd.Dir = dir // 'python -m' would run a pip.py in the working folder
	if output, err := cmd.CombinedOutput(); err != nil {
		lines := strings.Split(strings.TrimSpace(string(output)), "\n")
		return nil, fmt.Errorf("pip could not download %s; check that it can reach PyPI (%w: %s)", p.wheel, err, lines[len(lines)-1])
	}
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	if len(files) != 1 {
		return nil, fmt.Errorf("pip left %d files for %s, not one", len(files), p.wheel)
	}
	return os.ReadFile(filepath.Join(dir, files[0].Name()))
}

func findPip(ctx context.Context) ([]string, error) {
	for _, pip := range [][]string{{"python3", "-m", "pip"}, {"pip3"}, {"pip"}} {
		cmd := exec.CommandContext(ctx, pip[0], append(pip[1:], "--version")...)
		cmd.Dir = "/"
		if cmd.Run() == nil {
			return pip, nil
		}
	}
	return nil, errors.New("pip is needed for the download and was not found: install it (Debian and Ubuntu: python3-pip)")
}

func (p Part) unpack(wheel []byte, root string) error {
	sum := sha256.Sum256(wheel)
	got := hex.EncodeToString(sum[:])
	want := p.sha256[machine()]
	if got != want {
		return fmt.Errorf("the download of %s has the SHA-256 %s, not %s", p.wheel, got, want)
	}
	archive, err := zip.NewReader(bytes.NewReader(wheel), int64(len(wheel)))
	if err != nil {
		return err
	}
	return p.install(archive, root)
}

// install copies the part's files from a tree laid out as its wheel is.
func (p Part) install(wheel fs.FS, root string) error {
	if err := os.MkdirAll(root, 0o755); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(root, ".draft-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	for _, pattern := range p.keep {
		names, err := fs.Glob(wheel, pattern)
		if err != nil {
			return err
		}
		for _, name := range names {
			if err := copyFile(wheel, name, draft); err != nil {
				return err
			}
		}
	}
	if err := openToAll(draft); err != nil {
		return err
	}
	// Another process may have installed the same files meanwhile.
	if os.Rename(draft, p.dir(root)) == nil || exists(p.Path(root)) {
		return nil
	}
	if err := p.Remove(root); err != nil { // the remains of a damaged copy
		return err
	}
	return os.Rename(draft, p.dir(root))
}

func copyFile(from fs.FS, name, dir string) error {
	if info, err := fs.Stat(from, name); err != nil || info.IsDir() {
		return err
	}
	data, err := fs.ReadFile(from, name)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(dir, path.Dir(name)), 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), data, 0o644)
}

// openToAll undoes a strict umask, since Postgres may run as another user.
func openToAll(dir string) error {
	return filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() || filepath.Base(filepath.Dir(name)) == "bin" {
			return os.Chmod(name, 0o755)
		}
		return os.Chmod(name, 0o644)
	})
}

// CopyPostgres copies the fetched server whose programs are in bin to root,
// unless it is there already, and returns the copy's folder of programs.
func CopyPostgres(bin, root string) (string, error) {
	wheel, fetched := strings.CutSuffix(bin, "/"+Postgres.entry)
	if !fetched {
		return "", fmt.Errorf("%s is not a copy that Deckle fetched", bin)
	}
	if holdsPostgres(Postgres.Path(root)) {
		return Postgres.Path(root), nil
	}
	return Postgres.Path(root), Postgres.install(os.DirFS(wheel), root)
}
