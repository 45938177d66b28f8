package webtest

import (
	"context"
	_ "embed" // for the audit
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/deckle/deckle/internal/local/localtest"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/web"
)

var keep = flag.String("keep", "", "a folder in which to keep a picture of each screen, to look at")

//go:embed audit.js
var auditScript string

// Browser is one tab of Chromium. Each method ends the test if it fails.
type Browser struct {
	Tab context.Context // for chromedp itself

	url string
	t   testing.TB
}

// Browser opens a window of 1280 px, and signs in through a link unless token is empty.
func (r *Rig) Browser(token string) *Browser {
	r.t.Helper()
	b := &Browser{localtest.Browser(r.t), r.URL, r.t}
	b.Do(chromedp.EmulateViewport(1280, 800))
	switch token {
	case "":
	case Token, ReadToken:
		b.Open(web.Link("", token))
	default:
		account, err := people.Holder(r.t.Context(), r.Dispatch.Store.Accounts(), token)
		Must(r.t, err)
		b.Open(web.UserLink("", Token, account))
	}
	return b
}

// Do runs steps of chromedp.
func (b *Browser) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.Tab, Patience)
	defer cancel()
	Must(b.t, chromedp.Do(ctx, steps...))
}

// Open goes to a path of the server.
func (b *Browser) Open(path string) {
	b.t.Helper()
	b.Do(chromedp.Navigate(b.url + path))
}

// Eval returns the value of a JavaScript expression, or of the promise that it gives.
func Eval[T any](b *Browser, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.Tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	Must(b.t, err)
	return value
}

// Text returns what the page says.
func (b *Browser) Text() string {
	b.t.Helper()
	return Eval[string](b, "document.body.innerText")
}

// Until waits for a JavaScript condition, across any loading of pages.
func (b *Browser) Until(condition string) {
	b.t.Helper()
	for deadline := time.Now().Add(Patience); ; time.Sleep(50 * time.Millisecond) {
		met, err := chromedp.Run(b.Tab, chromedp.Evaluate[bool]("document.readyState === 'complete' && Boolean("+condition+")"))
		if met {
			return
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s (%v); the page says:\n%s", condition, err, b.Text())
		}
	}
}

// See waits until the page says each of the texts.
func (b *Browser) See(texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		b.Until("document.body.innerText.includes(" + strconv.Quote(text) + ")")
	}
}

// Press focuses the first visible button or link with a name, and presses Enter on it. Of several lines, the first is the name.
func (b *Browser) Press(name string) {
	b.t.Helper()
	b.Until(`(e => (e?.focus(), e))([...document.querySelectorAll('button, a, summary')].find(e =>
		e.checkVisibility() && !e.disabled && (e.ariaLabel ?? e.innerText.trim().split('\n')[0]).trim() === ` + strconv.Quote(name) + `))`)
	b.Do(chromedp.KeyEvent("\r"))
}

// Fill gives a value to the field whose label begins with a text.
func (b *Browser) Fill(label, value string) {
	b.t.Helper()
	b.Until(`(e => e && (e.value = ` + strconv.Quote(value) + `,
		['input', 'change'].map(n => e.dispatchEvent(new Event(n, {bubbles: true})))))(
		[...document.querySelectorAll('input, select, textarea')].find(e =>
			(e.ariaLabel ?? e.labels?.[0]?.innerText)?.trim().startsWith(` + strconv.Quote(label) + `)))`)
}

// Which of axe-core's rules to try, in JavaScript. It is slow, so a second width gets only those that depend on the layout.
const (
	allRules    = `undefined`
	layoutRules = `["target-size", "scrollable-region-focusable"]`
)

// Faults audits the screen as it is.
func (b *Browser) Faults() []string { return b.audit(allRules) }

func (b *Browser) audit(rules string) []string {
	b.t.Helper()
	if !Eval[bool](b, "'axe' in window") {
		axe, err := os.ReadFile(localtest.Fetched("axe-core/axe.min.js"))
		if err != nil {
			b.t.Fatalf("axe-core was not found: run 'make axe' (%v)", err)
		}
		Eval[bool](b, string(axe)+"\n;true")
	}
	return Eval[[]string](b, auditScript+"("+rules+")")
}

// Look audits the screen on a tablet and at 1280 px: with axe-core, and for
// overflow and what it loads. With -keep it leaves a picture of each.
func (b *Browser) Look(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		suffix, rules string
		width, height int64
	}{{"-tablet", layoutRules, 768, 1024}, {"", allRules, 1280, 800}} {
		b.Do(chromedp.EmulateViewport(screen.width, screen.height))
		if faults := b.audit(screen.rules); len(faults) > 0 {
			b.t.Errorf("%s at %d px:\n  %s", name, screen.width, strings.Join(faults, "\n  "))
		}
		if *keep != "" {
			picture, err := chromedp.Run(b.Tab, chromedp.FullScreenshot(100))
			Must(b.t, err)
			Must(b.t, os.WriteFile(filepath.Join(*keep, name+screen.suffix+".png"), picture, 0o600))
		}
	}
}
