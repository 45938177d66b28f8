package web

import (
	"net/http"
	"strings"
	"time"
	"unicode"
)

type signInForm struct{ Next, Fault string }

func (s *Server) mountSignIn() {
	s.Handle("GET "+signInPath, func(w http.ResponseWriter, r *http.Request) error {
		query := r.URL.Query()
		if !query.Has("pass") {
			return showSignIn(w, r, http.StatusOK, signInForm{Next: "/"})
		}
		right := linkPass.right(s.tokens, query.Get("pass"), time.Now())
		if right == noRight { // a bookmark of the link serves for as long as its cookie
			right = rightOf(r)
		}
		return s.signIn(w, r, right, signInForm{"/", "This link has expired, or is for another Deckle. Ask for a new one, or enter the token."})
	})
	s.Handle("POST "+signInPath, func(w http.ResponseWriter, r *http.Request) error {
		right := s.tokens.rightOfToken(strings.TrimSpace(r.PostFormValue("token")))
		return s.signIn(w, r, right, signInForm{r.PostFormValue("next"), "That is not the token. Check that you copied all of it."})
	})
	s.Handle("POST "+signOutPath, func(w http.ResponseWriter, r *http.Request) error {
		s.setCookie(w, r, "", -1)
		http.Redirect(w, r, signInPath, http.StatusSeeOther)
		return nil
	})
}

func (s *Server) signIn(w http.ResponseWriter, r *http.Request, right Right, form signInForm) error {
	if right == noRight {
		return showSignIn(w, r, http.StatusUnauthorized, form)
	}
	s.setCookie(w, r, cookiePass.issue(s.tokens.of(right), time.Now()), int(cookiePass.life.Seconds()))
	http.Redirect(w, r, ownPath(form.Next), http.StatusSeeOther)
	return nil
}

func showSignIn(w http.ResponseWriter, r *http.Request, status int, form signInForm) error {
	return pages.Show(w, r, Page{Status: status, Title: "Sign in", Template: "signin.html", Data: form})
}

// ownPath returns target if a browser would find it on this server, and else the first page.
func ownPath(target string) string {
	isPath := strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "//")
	// A browser reads a backslash as a slash, and drops control characters.
	mayBecomeHost := strings.Contains(target, `\`) || strings.ContainsFunc(target, unicode.IsControl)
	if !isPath || mayBecomeHost {
		return "/"
	}
	return target
}

// cookieName differs between installations, because those on one host share a browser's cookies whatever their ports.
func (s *Server) cookieName() string { return "deckle-" + sign(s.tokens.Full, "cookie name")[:6] }

func (s *Server) setCookie(w http.ResponseWriter, r *http.Request, value string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: s.cookieName(), Value: value, Path: "/", MaxAge: seconds, HttpOnly: true,
		SameSite: http.SameSiteLaxMode, // Strict would lose the sign-in of a link in an e-mail
		Secure:   r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}

// identify reads the bearer token or, if there is none, the cookie.
func (s *Server) identify(r *http.Request) Right {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return s.tokens.rightOfToken(strings.TrimSpace(token))
	}
	if cookie, err := r.Cookie(s.cookieName()); err == nil {
		return cookiePass.right(s.tokens, cookie.Value, time.Now())
	}
	return noRight
}

type rightKey struct{}

func rightOf(r *http.Request) Right {
	right, _ := r.Context().Value(rightKey{}).(Right)
	return right
}

// CanWrite reports whether a request's sender may change things. The server
// enforces that; a page asks so as to leave out buttons that would be refused.
func CanWrite(r *http.Request) bool { return rightOf(r) == Full }
