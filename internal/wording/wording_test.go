package wording_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/words"
	"github.com/deckle/deckle/internal/wording"
)

// technical finds a flag, a JSON name or a path in a batch.
var technical = regexp.MustCompile(`--[a-z]|[a-z]_[a-z]|[a-z]\[(\d|%d)`)

func checkPlain(t *testing.T, what any, text string) {
	t.Helper()
	if text == "" || technical.MatchString(text) {
		t.Errorf("%v is worded as %q", what, text)
	}
}

func worded(term message.Term) string { return message.New("%s", term).In(wording.Plain) }

// A note is a sentence and its terms. This test has every sentence, and the next two every term.
func TestNoSentenceOfTheReaderSpellsAFlagOrAJSONName(t *testing.T) {
	const fewest = 200 // so that the test cannot pass by finding none
	sentences := 0
	for _, folder := range []string{"../sheet", "../intake", "../batchfile"} {
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			for _, sentence := range sentencesIn(file) {
				checkPlain(t, path, sentence)
				sentences++
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if sentences < fewest {
		t.Errorf("found only %d sentences", sentences)
	}
}

// sentencesIn returns the strings of several words, but for the help of flags.
func sentencesIn(file *ast.File) (sentences []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.KeyValueExpr:
			key, isName := node.Key.(*ast.Ident)
			return !isName || key.Name != "Usage"
		case *ast.BasicLit:
			if node.Kind == token.STRING && strings.Contains(node.Value, " ") {
				sentences = append(sentences, node.Value)
			}
		}
		return true
	})
	return sentences
}

func TestEveryOptionIsWordedAsAControl(t *testing.T) {
	checkPlain(t, option.MachineFile, worded(option.MachineFile.As("FILE")))
	for _, o := range option.All() {
		open := message.Option{Name: o.Name, Placeholder: "WIDTH"}
		chosen := open.With("3")
		if option.IsColumn(o.Name) {
			chosen = open.With("min_kg=C")
		} else {
			checkPlain(t, o.Name, o.Label)
		}
		for _, text := range []string{worded(open), worded(chosen), worded(message.Given(chosen)), wording.Choice(chosen)} {
			checkPlain(t, o.Name, text)
			if !strings.Contains(text, o.Label) || strings.Contains(text, open.Placeholder) {
				t.Errorf("%s is worded as %q", o.Name, text)
			}
		}
	}
}

func TestEveryFieldOfATableIsWordedPlainly(t *testing.T) {
	for _, vocabulary := range []*words.Vocabulary{words.OfOrders, words.OfMachine, words.OfHistory} {
		for _, name := range vocabulary.Fields() {
			f := words.Field(name)
			for _, term := range []message.Term{f, f.Meaning(), words.Spelling(f)} {
				checkPlain(t, name, strings.ReplaceAll(worded(term), ".", "_"))
			}
			checkPlain(t, name, wording.Choice(option.Column.With(name+"=C")))
			checkPlain(t, name, wording.Choice(option.Column.With(name+"=")))
		}
	}
}

func TestTheHeaderThatAPageSuggestsIsOneThatTheReaderKnows(t *testing.T) {
	for _, name := range words.OfMachine.Fields() {
		suggested := words.Spelling(name).Plain()
		got := words.OfMachine.Known(words.ParseHeading(suggested))
		if want := words.OfMachine.Known(words.ParseHeading(name)); got != want {
			t.Errorf("%q is read as %q, and %q as %q", suggested, got.Field, name, want.Field)
		}
	}
}
