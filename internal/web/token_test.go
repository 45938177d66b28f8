package web

import (
	"strings"
	"testing"
	"time"

	"github.com/deckle/deckle/internal/people"
)

func TestAPassHoldsOnlyForItsTokenPurposeAndTime(t *testing.T) {
	tokens := Tokens{Full: "full", Read: "read"}
	now := time.Now()
	link := linkPass.issue("read", "", now)
	_, signature, _ := strings.Cut(link, ".")
	users := linkPass.issue("full", beforeStamp+"a-stamp", now)
	who := func(holder people.Person, stamp string) string { return holder.Name + stamp }
	for name, c := range map[string]struct{ got, want string }{
		"in time":               {who(linkPass.read(tokens, link, now.Add(23*time.Hour))), "read-only token"},
		"of the full token":     {who(linkPass.read(tokens, linkPass.issue("full", "", now), now)), "shared token"},
		"with a nonce":          {who(linkPass.read(tokens, linkPass.issue("full", beforeNonce+"N", now), now)), "shared token"},
		"of a user":             {who(linkPass.read(tokens, users, now)), "a-stamp"},
		"of a user, too late":   {who(linkPass.read(tokens, users, now.Add(25*time.Hour))), ""},
		"without its stamp":     {who(linkPass.read(tokens, strings.Replace(users, "~a-stamp", "", 1), now)), ""},
		"stamped by a viewer":   {who(linkPass.read(tokens, linkPass.issue("read", beforeStamp+"a-stamp", now), now)), ""},
		"too late":              {who(linkPass.read(tokens, link, now.Add(25*time.Hour))), ""},
		"with a later expiry":   {who(linkPass.read(tokens, "9999999999."+signature, now)), ""},
		"as a cookie":           {who(cookiePass.read(tokens, link, now)), ""},
		"as a token":            {tokens.holder(link).Name, ""},
		"after a change":        {who(linkPass.read(Tokens{"full", "new"}, link, now)), ""},
		"of a token not in use": {who(linkPass.read(Tokens{Full: "full"}, linkPass.issue("", "", now), now)), ""},
		"an empty token":        {Tokens{Full: "full"}.holder("").Name, ""},
	} {
		if c.got != c.want {
			t.Errorf("%s: it stands for %q, want %q", name, c.got, c.want)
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
