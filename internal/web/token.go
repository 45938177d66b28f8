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
)

// Right is what the sender of a request may do.
type Right int

// The rights, each with all of those before it.
const (
	noRight Right = iota
	ReadOnly
	Full
)

// Tokens are the two secrets of an installation. Read may be empty.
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

func (t Tokens) of(right Right) string {
	if right == Full {
		return t.Full
	}
	return t.Read
}

// match returns the right of the token from which derive makes the offered
// text. Comparing digests hides a token's length as well as its content.
func (t Tokens) match(offered string, derive func(token string) string) Right {
	found := noRight
	got := sha256.Sum256([]byte(offered))
	for _, right := range []Right{ReadOnly, Full} {
		want := sha256.Sum256([]byte(derive(t.of(right))))
		if hmac.Equal(got[:], want[:]) && t.of(right) != "" {
			found = right
		}
	}
	return found
}

func (t Tokens) rightOfToken(offered string) Right {
	return t.match(offered, func(token string) string { return token })
}

// A pass stands for a token for a while, so that the token itself is in no URL
// and no browser. It is its expiry and a signature: any server with the token
// can check it, and changing the token ends it.
type pass struct {
	purpose string
	life    time.Duration
}

var (
	linkPass   = pass{"link", 24 * time.Hour}
	cookiePass = pass{"cookie", 30 * 24 * time.Hour}
)

func (p pass) issue(token string, now time.Time) string {
	return p.until(token, strconv.FormatInt(now.Add(p.life).Unix(), 10))
}

func (p pass) until(token, expiry string) string {
	return expiry + "." + sign(token, p.purpose+" "+expiry)
}

func (p pass) right(t Tokens, offered string, now time.Time) Right {
	expiry, _, _ := strings.Cut(offered, ".")
	if end, err := strconv.ParseInt(expiry, 10, 64); err != nil || now.Unix() > end {
		return noRight
	}
	return t.match(offered, func(token string) string { return p.until(token, expiry) })
}

func sign(token, text string) string {
	const bytesKept = 18 // 144 bits cannot be guessed, and keep a link on one line
	mac := hmac.New(sha256.New, []byte(token))
	mac.Write([]byte(text))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:bytesKept])
}

// Link returns an address that signs its holder in with a token's right, for the next 24 hours.
func Link(baseURL, token string) string {
	return strings.TrimSuffix(baseURL, "/") + signInPath + "?pass=" + linkPass.issue(token, time.Now())
}
