package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// TestPlannersPage runs each command of the page, and looks in its output for
// the text that the page shows next.
func TestPlannersPage(t *testing.T) {
	page, err := os.ReadFile("../../docs/planners.md")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	var output []byte
	for _, block := range regexp.MustCompile("(?s)```(sh|text)\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		if block[1] == "text" {
			if !strings.Contains(string(output), block[2]) {
				t.Errorf("the page shows\n%s\nbut the output is\n%s", block[2], output)
			}
			continue
		}
		command := exec.CommandContext(t.Context(), "sh", "-c", strings.TrimPrefix(block[2], "bin/"))
		command.Dir = folder
		command.Env = append(os.Environ(), "DECKLE_HIGHS_LIBRARY="+solvetest.Library(t), "DECKLE_TIME_LIMIT=5m")
		want := 0
		if strings.Contains(block[2], "# exits with 3") {
			want = exitInfeasible
		}
		output, err = command.CombinedOutput()
		if command.ProcessState.ExitCode() != want {
			t.Fatalf("%s%v\n%s", block[2], err, output)
		}
	}
	for _, name := range []string{"sheet.html", "list.xlsx", "machines.html"} {
		if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
			t.Error(err)
		}
	}
}

func TestEveryExampleGetsAProvedPlan(t *testing.T) {
	paths, err := filepath.Glob("../../examples/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			batch, err := trim.Decode(data)
			if err != nil {
				t.Fatal(err)
			}
			folder := t.TempDir()
			command := exec.CommandContext(t.Context(), "deckle", "solve", path, "--json", "--time-limit", "5m",
				"--html", filepath.Join(folder, "sheet.html"), "--xlsx", filepath.Join(folder, "list.xlsx"))
			command.Env = append(os.Environ(), "DECKLE_HIGHS_LIBRARY="+solvetest.Library(t))
			output, err := command.Output()
			var plan trim.Plan
			if err == nil {
				err = json.Unmarshal(output, &plan)
			}
			if err == nil {
				err = trim.Check(batch, &plan)
			}
			if err != nil || plan.Status != trim.Optimal {
				t.Errorf("the plan is %q: %v", plan.Status, err)
			}
		})
	}
}
