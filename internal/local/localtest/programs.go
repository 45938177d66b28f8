package localtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Chromium returns the path of a browser: the one that DECKLE_CHROMIUM names,
// the one that 'make test' fetched, or else the system's.
func Chromium(t testing.TB) string {
	t.Helper()
	return program(t, "DECKLE_CHROMIUM", "chromium", "chromium-browser", "google-chrome")
}

// Fetched returns the path of something that 'make test' has fetched.
func Fetched(name string) string {
	_, source, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(source), "../../../.deps", name)
}

// program returns the one that a variable names, the one that make fetched, or
// else the first on the system. The first of its names is also make's target.
func program(t testing.TB, variable string, names ...string) string {
	t.Helper()
	candidates := append([]string{Fetched(names[0] + "/run")}, names...)
	if setting := os.Getenv(variable); setting != "" {
		candidates = []string{setting}
	}
	for _, name := range candidates {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatalf("%s was not found: run 'make %[1]s', or set %s to its path", names[0], variable)
	return ""
}
