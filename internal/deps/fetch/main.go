// Command fetch downloads native parts for the Makefile:
//
//	fetch DIR highs postgres
package main

import (
	"context"
	"log"
	"os"

	"github.com/deckle/deckle/internal/deps"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: fetch DIR PART...")
	}
	parts := map[string]deps.Part{deps.HiGHS.Name: deps.HiGHS, deps.Postgres.Name: deps.Postgres}
	root := os.Args[1]
	for _, name := range os.Args[2:] {
		part, known := parts[name]
		if !known {
			log.Fatalf("fetch: no part is named %q", name)
		}
		if _, err := os.Stat(part.Path(root)); err == nil {
			continue
		}
		log.Printf("Fetching %s %s into %s", part.Name, part.Version, root)
		if err := part.Fetch(context.Background(), root); err != nil {
			log.Fatal(err)
		}
	}
}
