package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solvetest"
)

func TestFileNamesCannotSteerTheTerminal(t *testing.T) {
	const name = "a\x1b[2Jb"
	library := solvetest.Library(t)
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name+".csv", []byte("width,quantity\n500,2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flags := range []string{
		"--html NAME.html --write-model NAME.lp", "--html NAME/sheet.html", "--write-model NAME.txt",
		"--after NAME.csv --cut 1", "--after NAME.json --cut 1", "--machine NAME.yaml",
	} {
		args := strings.Fields(strings.ReplaceAll("solve NAME.csv --stock 1000 "+flags, "NAME", name))
		cmd := exec.CommandContext(t.Context(), "deckle", args...)
		cmd.Env = append(os.Environ(), "DECKLE_HIGHS_LIBRARY="+library)
		if output, _ := cmd.CombinedOutput(); strings.Contains(string(output), "\x1b") || !strings.Contains(string(output), `a\x1b[2Jb`) {
			t.Errorf("%s prints %q", flags, output)
		}
	}
}
