// Package deps finds and fetches the two native parts that Deckle runs: the
// HiGHS library and a Postgres server.
package deps

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// ErrMissing means that a part is in none of the usual places.
var ErrMissing = errors.New("not found")

const mendSetting = "correct it, or unset it and run 'deckle doctor --fix'"

// FindHiGHS returns the path of the HiGHS library: the setting if there is
// one, else a copy beside the program, in the user's cache or on the system.
func FindHiGHS(setting string) (string, error) {
	if setting != "" {
		for _, path := range []string{setting, filepath.Join(setting, highsLibrary)} {
			if isFile(path) {
				return filepath.Abs(path)
			}
		}
		return "", fmt.Errorf("DECKLE_HIGHS_LIBRARY names %q, where there is no HiGHS library: %s", setting, mendSetting)
	}
	places := HiGHS.places()
	for _, dir := range slices.Concat(programDirs(), systemLibraryDirs()) {
		places = append(places, filepath.Join(dir, highsLibrary))
	}
	if i := slices.IndexFunc(places, isFile); i >= 0 {
		return filepath.Abs(places[i])
	}
	return "", fmt.Errorf("the HiGHS solver was %w: run 'deckle doctor --fix', or set DECKLE_HIGHS_LIBRARY to its %s",
		ErrMissing, highsLibrary)
}

// FindPostgres returns the folder that holds the programs initdb and postgres,
// looking in the same order as FindHiGHS.
func FindPostgres(setting string) (string, error) {
	if setting != "" {
		for _, dir := range []string{setting, filepath.Join(setting, "bin"), filepath.Dir(setting)} {
			if holdsPostgres(dir) && exists(setting) {
				return filepath.Abs(dir)
			}
		}
		return "", fmt.Errorf("DECKLE_POSTGRES_BIN names %q, where there are no initdb and postgres: %s", setting, mendSetting)
	}
	places := append(Postgres.places(), systemPostgresDirs()...)
	if i := slices.IndexFunc(places, holdsPostgres); i >= 0 {
		return filepath.Abs(places[i])
	}
	return "", fmt.Errorf("a Postgres server was %w: run 'deckle doctor --fix', or set DECKLE_POSTGRES_BIN to the folder of its initdb",
		ErrMissing)
}

// CacheDir returns the folder in the user's cache that holds fetched parts.
func CacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("find the user's cache: %w", err)
	}
	return filepath.Join(dir, "deckle"), nil
}

// places lists where a fetched copy of the part may be, best first. The
// working folder is never among them: it may hold a stranger's files.
func (p Part) places() []string {
	var roots []string
	for _, dir := range programDirs() {
		roots = append(roots, filepath.Join(dir, "deps")) // the release archive
		if filepath.Base(dir) == "bin" {
			roots = append(roots, filepath.Join(dir, "..", ".deps")) // a clone
		}
	}
	if _, source, _, _ := runtime.Caller(0); filepath.IsAbs(source) && isTransient() {
		roots = append(roots, filepath.Join(filepath.Dir(source), "..", "..", ".deps"))
	}
	if cache, err := CacheDir(); err == nil {
		roots = append(roots, cache)
	}
	for i, root := range roots {
		roots[i] = p.Path(root)
	}
	return roots
}

// isTransient reports whether this is a test or 'go run', which lie in a
// temporary folder and so look in the clone that they were built from. An
// installed program must not lean on a clone that may be deleted.
func isTransient() bool {
	isGoRun := slices.ContainsFunc(programDirs(), func(dir string) bool { return strings.Contains(dir, "/go-build") })
	return testing.Testing() || isGoRun
}

// programDirs holds the running program's folder, where that is known.
func programDirs() []string {
	program, err := os.Executable()
	if err != nil {
		return nil
	}
	return []string{filepath.Dir(program)}
}

func systemLibraryDirs() []string {
	dirs := slices.DeleteFunc(filepath.SplitList(os.Getenv("LD_LIBRARY_PATH")), func(dir string) bool {
		return !filepath.IsAbs(dir)
	})
	return append(dirs, "/usr/local/lib", "/usr/local/lib64", "/usr/lib/"+machine()+"-linux-gnu", "/usr/lib64", "/usr/lib")
}

// systemPostgresDirs lists the server on PATH, then those of Debian's and Red
// Hat's packages, newest first.
func systemPostgresDirs() []string {
	var dirs []string
	if initdb, err := exec.LookPath("initdb"); err == nil {
		if target, err := filepath.EvalSymlinks(initdb); err == nil {
			dirs = append(dirs, filepath.Dir(target))
		}
	}
	for _, pattern := range []string{"/usr/lib/postgresql/[1-9][0-9]/bin", "/usr/pgsql-[1-9][0-9]/bin"} {
		found, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		slices.Reverse(found)
		dirs = append(dirs, found...)
	}
	return dirs
}

// machine names the processor as Linux and PyPI do.
func machine() string {
	return cmp.Or(map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH], runtime.GOARCH)
}

func holdsPostgres(dir string) bool {
	return isFile(filepath.Join(dir, "initdb")) && isFile(filepath.Join(dir, "postgres"))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
