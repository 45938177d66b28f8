package main

import (
	"os"
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestAnEmptySettingKeepsItsDefault(t *testing.T) {
	t.Setenv("DECKLE_TIME_LIMIT", "")
	t.Setenv("DECKLE_DATABASE_URL", "")
	t.Setenv("DECKLE_NATS_URL", "unused")
	t.Setenv("DATABASE_URL", "another program's")
	s, err := loadSettings()
	if err != nil || s.TimeLimit != 10*time.Second || s.DatabaseURL != "" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestABadSettingIsNamedWithItsForm(t *testing.T) {
	for setting, want := range map[string]string{
		"DECKLE_TIME_LIMIT=10":     "a duration such as 10s",
		"DECKLE_TIME_LIMIT=-1s":    "above 0",
		"DECKLE_CONCURRENCY=many":  "a whole number",
		"DECKLE_MEMORY_LIMIT=2bib": "a size such as 512MiB",
		"DECKLE_MEMORY_LIMIT=NaN":  "a size such as 512MiB",
		"DECKLE_LOG_LEVEL=loud":    "debug, info",
		"DECKLE_NATS_CERT=a.pem":   "set together",
	} {
		t.Run(setting, func(t *testing.T) {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv(name, value)
			if _, err := loadSettings(); err == nil || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]byteSize{
		"0": 0, "1000": 1000, "512MiB": 512 << 20, "512m": 512 << 20, "1.5 GB": 1.5e9, "2Gi": 2 << 30,
	} {
		var got byteSize
		if err := got.Decode(text); err != nil || got != want {
			t.Errorf("%q gave %d, %v", text, got, err)
		}
	}
}

func TestEverySettingIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/operations.md")
	if err != nil {
		t.Fatal(err)
	}
	for field := range reflect.TypeFor[settings]().Fields() {
		row := "| `" + field.Tag.Get("envconfig") + "` |"
		if value := field.Tag.Get("default"); value != "" {
			row += " `" + value + "` |"
		}
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/operations.md has no row that starts %s", row)
		}
	}
}
