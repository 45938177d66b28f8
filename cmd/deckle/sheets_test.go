package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/solvetest"
	"github.com/deckle/deckle/trim"
)

// TestSheets solves each planner's file in testdata/sheets. Its expected.csv gives
// the flags, the exit code, the rolls and trim of all batches together, a pattern
// that the output must show, and why that is right.
func TestSheets(t *testing.T) {
	expected, err := os.ReadFile("testdata/sheets/expected.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(expected)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		file := row[0]
		flags := row[1]
		exit := row[2]
		rolls := row[3]
		trimmed := row[4]
		shows := row[5]
		right := row[6]
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			var stdout, stderr bytes.Buffer
			command := exec.CommandContext(t.Context(), "deckle", append([]string{"solve", file, "--json"}, strings.Fields(flags)...)...)
			command.Dir = "testdata/sheets"
			command.Stdout = &stdout
			command.Stderr = &stderr
			command.Env = append(os.Environ(), "DECKLE_HIGHS_LIBRARY="+solvetest.Library(t), "DECKLE_TIME_LIMIT=5m")
			err := command.Run()
			output := stderr.String() + stdout.String()
			if fmt.Sprint(command.ProcessState.ExitCode()) != exit || !regexp.MustCompile("(?i)"+shows).MatchString(output) {
				t.Fatalf("%s: want exit code %s and %q, got %v\n%s", right, exit, shows, err, output)
			}
			var total trim.Plan
			for plans := json.NewDecoder(&stdout); plans.More(); {
				var plan trim.Plan
				if err := plans.Decode(&plan); err != nil {
					t.Fatal(err)
				}
				total.Rolls += plan.Rolls
				total.Trim = total.Trim.Add(plan.Trim)
			}
			if rolls != "" && fmt.Sprint(total.Rolls) != rolls || trimmed != "" && total.Trim.String() != trimmed {
				t.Errorf("%s: want %s rolls and a trim of %q\n%s", right, rolls, trimmed, output)
			}
		})
	}
}
