package web

import (
	"strings"
	"testing"
	"time"
)

func TestAPassHoldsOnlyForItsTokenPurposeAndTime(t *testing.T) {
	tokens := Tokens{Full: "full", Read: "read"}
	now := time.Now()
	link := linkPass.issue("read", now)
	_, signature, _ := strings.Cut(link, ".")
	for name, c := range map[string]struct{ got, want Right }{
		"in time":               {linkPass.right(tokens, link, now.Add(23*time.Hour)), ReadOnly},
		"of the full token":     {linkPass.right(tokens, linkPass.issue("full", now), now), Full},
		"too late":              {linkPass.right(tokens, link, now.Add(25*time.Hour)), noRight},
		"with a later expiry":   {linkPass.right(tokens, "9999999999."+signature, now), noRight},
		"as a cookie":           {cookiePass.right(tokens, link, now), noRight},
		"as a token":            {tokens.rightOfToken(link), noRight},
		"after a change":        {linkPass.right(Tokens{"full", "new"}, link, now), noRight},
		"of a token not in use": {linkPass.right(Tokens{Full: "full"}, linkPass.issue("", now), now), noRight},
		"an empty token":        {Tokens{Full: "full"}.rightOfToken(""), noRight},
	} {
		if c.got != c.want {
			t.Errorf("%s: right %d, want %d", name, c.got, c.want)
		}
	}
}

// The time of a comparison can depend neither on which token matches nor on whether one does.
func TestEveryTokenIsComparedEveryTime(t *testing.T) {
	for _, offered := range []string{"full", "read", "", "f"} {
		compared := 0
		Tokens{"full", "read"}.match(offered, func(token string) string { compared++; return token })
		if compared != 2 {
			t.Errorf("%q was compared with %d tokens", offered, compared)
		}
	}
}

func TestThereIsNoServerWithoutAToken(t *testing.T) {
	for _, tokens := range []Tokens{{}, {Read: "secret"}, {"secret", "secret"}, {Full: "a secret"}} {
		if _, err := New(Config{Tokens: tokens}); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q gave %v", tokens, err)
		}
	}
}

func TestSigningInLeadsOnlyToThisServer(t *testing.T) {
	for _, target := range []string{"", "https://other.invalid", "//other.invalid", `/\other.invalid`, "/\t/other.invalid"} {
		if got := ownPath(target); got != "/" {
			t.Errorf("%q leads to %q", target, got)
		}
	}
}
