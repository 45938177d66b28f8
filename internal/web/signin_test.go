package web_test

import (
	"testing"

	"github.com/deckle/deckle/internal/web/webtest"
)

func TestSigningInAndOutInChromium(t *testing.T) {
	rig := webtest.Start(t)
	b := rig.Browser("")
	b.Open("/nowhere?x=1")
	b.Look("signin")
	b.Fill("Token", "a guess")
	b.Press("Sign in")
	b.See("That is not the token")
	b.Look("signin-refused")
	b.Fill("Token", " "+webtest.Token+" ")
	b.Press("Sign in")
	b.See("Not found")
	b.Look("not-found")
	if got := webtest.Eval[string](b, "location.pathname + location.search + document.cookie"); got != "/nowhere?x=1" {
		t.Errorf("want the page first asked for, and no cookie that a script can read; got %s", got)
	}
	b.Press("Sign out")
	b.See("enter the token")
	b.Open("/batches")
	b.See("enter the token")
}
