package web

import (
	"net/http"
	"strings"
	"unicode"

	"github.com/deckle/deckle/internal/people"
)

type signInForm struct{ Next, Fault string }

func (s *Server) mountSignIn() {
	s.Allow(people.Anyone, "GET "+signInPath, "POST "+signInPath, "POST "+signOutPath)
	s.Handle("GET "+signInPath, s.followLink)
	s.Handle("POST "+signInPath, s.takeToken)
	s.Handle("POST "+signOutPath, s.signOut)
}

func (s *Server) followLink(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	if !query.Has("pass") {
		return showSignIn(w, r, http.StatusOK, signInForm{Next: "/"})
	}
	account, err := s.holderOfPass(r.Context(), linkPass, query.Get("pass"))
	if err == nil && !account.Known() { // a bookmark of the link serves for as long as its cookie
		account, err = s.identify(r.Context(), s.credentialOf(r))
	}
	if err != nil {
		return err
	}
	return s.signIn(w, r, account, signInForm{"/", "This link has expired, or is for another Deckle. Ask for a new one, or enter the token."})
}

func (s *Server) takeToken(w http.ResponseWriter, r *http.Request) error {
	account, err := s.holderOfToken(r.Context(), strings.TrimSpace(r.PostFormValue("token")))
	if err != nil {
		return err
	}
	return s.signIn(w, r, account, signInForm{r.PostFormValue("next"), "That is not the token. Check that you copied all of it."})
}

func (s *Server) signIn(w http.ResponseWriter, r *http.Request, account people.Account, form signInForm) error {
	if !account.Known() {
		return showSignIn(w, r, http.StatusUnauthorized, form)
	}
	s.setCookie(w, r, s.newCookie(account), int(cookiePass.life.Seconds()))
	next := ownPath(form.Next)
	if next == "/" {
		next = s.home(account.Person)
	}
	http.Redirect(w, r, next, http.StatusSeeOther)
	return nil
}

// signOut fails if it cannot end the cookie, so that nobody walks away from one that still holds.
func (s *Server) signOut(w http.ResponseWriter, r *http.Request) error {
	if err := s.endCookie(r.Context(), s.cookieOf(r)); err != nil {
		return err
	}
	s.setCookie(w, r, "", -1)
	http.Redirect(w, r, signInPath, http.StatusSeeOther)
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

func (s *Server) cookieOf(r *http.Request) string {
	cookie, err := r.Cookie(s.cookieName())
	if err != nil {
		return ""
	}
	return cookie.Value
}
