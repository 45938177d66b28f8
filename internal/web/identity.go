package web

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/deckle/deckle/internal/people"
)

// A credential is what a request offers to say who sends it. Nothing of it is
// cached, so that what ends it on one server ends it on all.
type credential struct{ token, cookie string }

// credentialOf reads the bearer token or, if there is none, the cookie.
func (s *Server) credentialOf(r *http.Request) credential {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return credential{token: strings.TrimSpace(token)}
	}
	return credential{cookie: s.cookieOf(r)}
}

// identify returns a stranger for a credential that does not hold. The account of a shared token has no stamp.
func (s *Server) identify(ctx context.Context, c credential) (people.Account, error) {
	if c.cookie == "" {
		return s.holderOfToken(ctx, c.token)
	}
	account, err := s.holderOfPass(ctx, cookiePass, c.cookie)
	if err != nil || !account.Known() || account.Stamp != "" {
		return account, err
	}
	if ended, err := s.accounts().CookieEnded(ctx, people.DigestOf(c.cookie)); ended || err != nil {
		return people.Account{}, err
	}
	return account, nil
}

func (s *Server) holderOfToken(ctx context.Context, token string) (people.Account, error) {
	if holder := s.tokens.holder(token); holder.Known() {
		return people.Account{Person: holder}, nil
	}
	return orStranger(people.Holder(ctx, s.accounts(), token))
}

func (s *Server) holderOfPass(ctx context.Context, kind pass, offered string) (people.Account, error) {
	holder, stamp := kind.read(s.tokens, offered, time.Now())
	if stamp == "" {
		return people.Account{Person: holder}, nil
	}
	return orStranger(s.accounts().ByStamp(ctx, stamp))
}

func orStranger(account people.Account, err error) (people.Account, error) {
	if errors.Is(err, people.ErrUnknown) {
		return people.Account{}, nil
	}
	return account, err
}

func (s *Server) accounts() people.Book { return s.Dispatch.Store.Accounts() }

func (s *Server) newCookie(account people.Account) string {
	if account.Stamp != "" {
		return cookiePass.issue(s.tokens.Full, beforeStamp+account.Stamp, time.Now())
	}
	return cookiePass.issue(s.tokens.of(account.Person), beforeNonce+rand.Text(), time.Now())
}

// endCookie ends all of a user's cookies. Of a shared token it ends only this one, as the others are other people's.
func (s *Server) endCookie(ctx context.Context, cookie string) error {
	switch holder, stamp := cookiePass.read(s.tokens, cookie, time.Now()); {
	case stamp != "":
		return s.accounts().Restamp(ctx, stamp)
	case holder.Known():
		return s.accounts().EndCookie(ctx, people.DigestOf(cookie), time.Now().Add(cookiePass.life))
	}
	return nil
}

// A visit is what the guard has learnt of a request, besides the person.
type visit struct {
	credential credential
	sections   []Section // those that the sender may use
}

type visitKey struct{}

func visitOf(ctx context.Context) visit {
	v, _ := ctx.Value(visitKey{}).(visit)
	return v
}

// hasLeft reports whether the sender of a request that is still open has been removed, or has signed out.
// While the database is down, neither can happen.
func (s *Server) hasLeft(ctx context.Context) bool {
	account, err := s.identify(ctx, visitOf(ctx).credential)
	return err == nil && !account.Known()
}
