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
	_, source, _, _ := runtime.Caller(0)
	fetched := filepath.Join(filepath.Dir(source), "../../../.deps/chromium/run")
	names := []string{fetched, "chromium", "chromium-browser", "google-chrome"}
	if setting := os.Getenv("DECKLE_CHROMIUM"); setting != "" {
		names = []string{setting}
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("Chromium was not found: run 'make chromium', or set DECKLE_CHROMIUM to its path")
	return ""
}
