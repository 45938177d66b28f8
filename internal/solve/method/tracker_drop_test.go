package method

import (
	"errors"
	"log/slog"
	"strings"
	"testing"
)

func TestInTheTestsOfAnotherModuleADropIsOnlyLogged(t *testing.T) {
	actual := mainModule
	t.Cleanup(func() { mainModule = actual })
	mainModule = func() string { return "example.com/mill" }

	var log strings.Builder
	LogDropped(slog.New(slog.NewTextHandler(&log, nil)))(errors.New("too wide"))
	if line := log.String(); !strings.Contains(line, "level=WARN") || !strings.Contains(line, `cause="too wide"`) {
		t.Errorf("logged %q", line)
	}
}
