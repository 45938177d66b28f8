// Package docs holds the part of the manual that the program also serves.
package docs

import _ "embed" // for the schema

//go:generate go run ../internal/field/schemagen batch.schema.json

// BatchSchema is the JSON Schema of a batch.
//
//go:embed batch.schema.json
var BatchSchema string
