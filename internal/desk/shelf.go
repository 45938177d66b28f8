package desk

import (
	"context"
	"encoding/json"

	"github.com/deckle/deckle/store"
)

func keep[T any](ctx context.Context, db *store.Store, shelf store.Shelf, name string, document T) error {
	content, err := json.Marshal(document)
	if err != nil {
		return err
	}
	return db.Keep(ctx, shelf, name, content)
}

func kept[T any](ctx context.Context, db *store.Store, shelf store.Shelf, name string) (document T, err error) {
	content, err := db.Kept(ctx, shelf, name)
	if err == nil {
		err = json.Unmarshal(content, &document)
	}
	return document, err
}
