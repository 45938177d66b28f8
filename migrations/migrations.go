// Package migrations embeds the SQL that builds the schema deckle. The files
// are numbered, in goose's format, and append-only once released.
package migrations

import "embed"

// Files holds the migrations. Apply them with store.Store.Migrate.
//
//go:embed *.sql
var Files embed.FS
