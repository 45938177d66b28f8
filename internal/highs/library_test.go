package highs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestUnfitBuildsAreRefused(t *testing.T) {
	for found, want := range map[build]string{
		{1, 15, 1, 4}: "",
		{1, 10, 0, 4}: "",
		{1, 14, 1, 4}: "",
		{1, 14, 0, 4}: "wrong optima",
		{1, 15, 1, 8}: "64-bit",
		{1, 9, 0, 4}:  "version 1.9.0",
		{2, 10, 0, 4}: "version 2.10.0",
	} {
		err := found.check()
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", found, err, want)
		}
	}
}

func TestAnUnusableFileGivesOneLineOfAdvice(t *testing.T) {
	text := filepath.Join(t.TempDir(), "libhighs.so.1")
	if err := os.WriteFile(text, []byte("not a library"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{text, text + ".missing", "libm.so.6"} {
		_, err := Inspect(path)
		if _, ok := errors.AsType[*LibraryError](err); !ok {
			t.Fatalf("%s: got %v, want a LibraryError", path, err)
		}
		if line := err.Error(); strings.Contains(line, "\n") || !strings.Contains(line, "deckle doctor --fix") {
			t.Errorf("%s: %q is not one line of advice", path, line)
		}
	}
}
