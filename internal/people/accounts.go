package people

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const (
	// maxName is in characters. It keeps a name to one line of a list.
	maxName = 64
	// tokenPrefix tells a person's token from other secrets, for whoever finds one, and spares the database other guesses.
	tokenPrefix = "deckle-"
)

// The refusals of a Book.
var (
	ErrUnknown = errors.New("no such user")
	ErrTaken   = errors.New("the name is taken")
)

// Account is a person who has a token of their own.
type Account struct {
	Person
	Added time.Time
	// Stamp is a random text that the person's cookies and links carry. They hold for as long as the account has it.
	Stamp string
}

// Action is something done to a batch that leaves no name anywhere else, as a step or a cut does.
type Action string

// The actions.
const (
	Submitted Action = "submitted"
	Withdrawn Action = "withdrawn"
)

// Book keeps the accounts, and what people did. Names that differ only in case are the same.
type Book interface {
	Add(ctx context.Context, p Person, token Digest) error
	Remove(ctx context.Context, name string) error
	List(ctx context.Context) ([]Account, error)

	ByName(ctx context.Context, name string) (Account, error)
	ByToken(ctx context.Context, token Digest) (Account, error)
	ByStamp(ctx context.Context, stamp string) (Account, error)

	// Restamp ends all the cookies and links of an account.
	Restamp(ctx context.Context, stamp string) error
	// EndCookie ends one cookie of a shared token. It need be remembered only until the cookie expires.
	EndCookie(ctx context.Context, cookie Digest, expiry time.Time) error
	CookieEnded(ctx context.Context, cookie Digest) (bool, error)

	// Note keeps an action, with the time.
	Note(ctx context.Context, by Person, action Action, batchID string) error
}

// Digest is what is stored in place of a secret.
type Digest [sha256.Size]byte

// DigestOf needs neither salt nor a slow hash, because each secret is 128 random bits or more.
func DigestOf(secret string) Digest { return sha256.Sum256([]byte(secret)) }

// Enrol gives a person an account, and returns its token, which cannot be had again. p must pass Check.
func Enrol(ctx context.Context, book Book, p Person) (token string, err error) {
	token = tokenPrefix + strings.ToLower(rand.Text())
	if err := book.Add(ctx, p, DigestOf(token)); err != nil {
		return "", err
	}
	return token, nil
}

// Holder returns the account that has a token, or ErrUnknown.
func Holder(ctx context.Context, book Book, token string) (Account, error) {
	if !strings.HasPrefix(token, tokenPrefix) {
		return Account{}, ErrUnknown
	}
	return book.ByToken(ctx, DigestOf(token))
}

// Check says why p cannot have an account.
func (p Person) Check() error {
	switch {
	case !slices.Contains(Roles, p.Role):
		return fmt.Errorf("%.40q is not a role: choose planner, operator or viewer", p.Role)
	case p.Name == "" || utf8.RuneCountInString(p.Name) > maxName:
		return fmt.Errorf("a name has 1 to %d characters", maxName)
	case p.Name != strings.TrimSpace(p.Name):
		return fmt.Errorf("the name %q begins or ends with a space", p.Name)
	case !utf8.ValidString(p.Name) || strings.ContainsFunc(p.Name, isUnprintable):
		return fmt.Errorf("the name %q has a character that cannot be shown", p.Name)
	case strings.EqualFold(p.Name, SharedPlanner.Name) || strings.EqualFold(p.Name, SharedViewer.Name):
		return fmt.Errorf("the name %q stands for a token of the settings", p.Name)
	}
	return nil
}

// isUnprintable lets the joiners through, which Persian and Indic names need.
func isUnprintable(r rune) bool { return !unicode.IsGraphic(r) && !unicode.Is(unicode.Join_Control, r) }
