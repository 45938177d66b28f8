package web_test

import (
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
)

func TestMain(m *testing.M) { webtest.Main(m) }
