// Package docs holds the part of the manual that the program also serves.
package docs

import _ "embed" // for the schema

// BatchSchema is the JSON Schema of a batch.
//
//go:embed batch.schema.json
var BatchSchema string
