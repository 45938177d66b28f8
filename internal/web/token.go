package web

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/people"
)

// Tokens are the two shared secrets of an installation. Read may be empty.
type Tokens struct{ Full, Read string }

// tokenForm is that of a bearer token in RFC 6750. It needs no quoting in a shell.
var tokenForm = regexp.MustCompile(`^[A-Za-z0-9._~+/-]+=*$`)

// Check refuses tokens that cannot serve. Its error never holds one.
func (t Tokens) Check() error {
	switch {
	case !tokenForm.MatchString(t.Full), t.Read != "" && !tokenForm.MatchString(t.Read):
		return errors.New("a token is made of letters, digits and - . _ ~ + /")
	case t.Full == t.Read:
		return errors.New("the read-only token must differ from the other")
	}
	return nil
}

func (t Tokens) of(holder people.Person) string {
	if holder == people.SharedPlanner {
		return t.Full
	}
	return t.Read
}

// match returns the holder of the token from which derive makes the offered
// text. Comparing digests hides a token's length as well as its content.
func (t Tokens) match(offered string, derive func(token string) string) (found people.Person) {
	got := people.DigestOf(offered)
	for _, holder := range []people.Person{people.SharedViewer, people.SharedPlanner} {
		want := people.DigestOf(derive(t.of(holder)))
		if hmac.Equal(got[:], want[:]) && t.of(holder) != "" {
			found = holder
		}
	}
	return found
}

func (t Tokens) holder(offered string) people.Person {
	return t.match(offered, func(token string) string { return token })
}

// A pass stands for a token for a while, so that the token itself is in no URL and no
// browser. It is signed with a shared token: any server that has the token can check it,
// and changing the token ends it. A user's pass is signed with the full token.
//
//	EXPIRY.SIGNATURE        a link of a shared token, or its cookie from an earlier release
//	EXPIRY-NONCE.SIGNATURE  a cookie of a shared token; the nonce lets each be ended alone
//	EXPIRY~STAMP.SIGNATURE  a user's link or cookie
type pass struct {
	purpose string
	life    time.Duration
}

const (
	beforeNonce = "-"
	beforeStamp = "~"
)

var (
	linkPass   = pass{"link", 24 * time.Hour}
	cookiePass = pass{"cookie", 30 * 24 * time.Hour}
)

// issue signs an expiry and what follows it.
func (p pass) issue(token, suffix string, now time.Time) string {
	return p.signed(token, strconv.FormatInt(now.Add(p.life).Unix(), 10)+suffix)
}

func (p pass) signed(token, claim string) string {
	return claim + "." + sign(token, p.purpose+" "+claim)
}

// read returns the stamp of a user's pass, or else the holder of the shared token. A bad pass has neither.
func (p pass) read(t Tokens, offered string, now time.Time) (holder people.Person, stamp string) {
	claim, _, _ := strings.Cut(offered, ".")
	head, stamp, isUsers := strings.Cut(claim, beforeStamp)
	expiry, _, _ := strings.Cut(head, beforeNonce)
	if end, err := strconv.ParseInt(expiry, 10, 64); err != nil || now.Unix() > end {
		return people.Person{}, ""
	}
	signer := t.match(offered, func(token string) string { return p.signed(token, claim) })
	switch {
	case !isUsers:
		return signer, ""
	case signer == people.SharedPlanner:
		return people.Person{}, stamp
	}
	return people.Person{}, ""
}

func sign(token, text string) string {
	const bytesKept = 18 // 144 bits cannot be guessed, and keep a link on one line
	mac := hmac.New(sha256.New, []byte(token))
	mac.Write([]byte(text))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:bytesKept])
}

// Link returns an address that signs in as the holder of a shared token, for the next 24 hours.
func Link(baseURL, token string) string {
	return linkWith(baseURL, linkPass.issue(token, "", time.Now()))
}

// UserLink is like Link, for a user of the server that has this full token.
func UserLink(baseURL, fullToken string, user people.Account) string {
	return linkWith(baseURL, linkPass.issue(fullToken, beforeStamp+user.Stamp, time.Now()))
}

func linkWith(baseURL, pass string) string {
	return strings.TrimSuffix(baseURL, "/") + Address(signInPath, "pass", pass)
}
