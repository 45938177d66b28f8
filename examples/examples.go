// Package examples holds the examples that the web page offers to start from.
package examples

import "embed"

// Files are those examples, by their names in this folder.
//
//go:embed orders.csv machine.yaml foil-orders.csv foil-slitter.yaml steel.json machines.json
var Files embed.FS
