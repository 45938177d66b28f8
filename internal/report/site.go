package report

import (
	"context"
	"html/template"
	"strings"
	"sync"

	"github.com/deckle/deckle/store"
)

// Templates returns a new set of the sheet's templates, to which a site can add its own.
func Templates() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"counted": counted, "colour": orderColour, "brief": brief,
	}).ParseFS(templateFiles, "templates/*"))
}

// StyleSheet returns the style of every page, exactly as it stands in one that is self-contained.
var StyleSheet = sync.OnceValue(func() string {
	var head strings.Builder
	if err := pages().ExecuteTemplate(&head, "head", ""); err != nil {
		panic(err) // the template is part of the program
	}
	_, style, _ := strings.Cut(head.String(), "<style>")
	return strings.TrimSuffix(style, "</style>")
})

// Stored reads a revision of a batch, or the current one for 0, with its manual figure.
func Stored(ctx context.Context, db *store.Store, batchID string, revision int) (Result, error) {
	stored, err := db.Result(ctx, batchID, revision)
	if err != nil {
		return Result{}, err
	}
	if stored.Batch != nil {
		stored.Batch.Date = stored.Date
	}
	figure, err := db.ManualFigure(ctx, stored)
	return Result{Batch: stored.Batch, Plan: stored.Plan, Manual: figure, Revision: stored.Revision, Superseded: !stored.Current}, err
}
