package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
)

func TestUsersAreAddedListedAndRemoved(t *testing.T) {
	admin, home := newUpUser(t)
	admin.link("up", "--data", home, "--no-worker")
	env, err := os.ReadFile(filepath.Join(home, "env"))
	webtest.Must(t, err)
	admin.env = append(admin.env, strings.Fields(string(env))...)
	output := func(args ...string) string {
		t.Helper()
		text, err := admin.command(args...).Output()
		webtest.Must(t, err)
		return string(text)
	}

	admin.expect(0, "There are no users", "user", "list")
	if token := output("user", "add", "Früh shift", "--role", "viewer"); !regexp.MustCompile(`^deckle-[a-z2-7]{26}\n$`).MatchString(token) {
		t.Errorf("want a token alone, got %q", token)
	}
	admin.expect(0, "Früh shift  viewer", "user", "list")
	expectSignIn(t, strings.TrimSpace(output("user", "link", "früh shift")))

	for refusal, args := range map[string][]string{
		"already":               {"add", "früh SHIFT", "--role", "planner"},
		"--role is required":    {"add", "a"},
		`"boss" is not a role`:  {"add", "a", "--role", "boss"},
		"1 to 64 characters":    {"add", strings.Repeat("a", 65), "--role", "viewer"},
		"ends with a space":     {"add", "a ", "--role", "viewer"},
		"cannot be shown":       {"add", "a\nb", "--role", "viewer"},
		"token of the settings": {"add", "Shared token", "--role", "viewer"},
		`no user "a"`:           {"remove", "a"},
		`no user "b"`:           {"link", "b"},
		"unknown command":       {"delete", "a"},
	} {
		admin.expect(exitBadInput, refusal, append([]string{"user"}, args...)...)
	}
	admin.expect(0, "Removed Früh shift", "user", "remove", "Früh shift")
	admin.expect(0, "There are no users", "user", "list")
}
