package store_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

func ExampleStore_Study() {
	ctx := context.Background()
	db, err := store.Open(ctx, os.Getenv("DECKLE_DATABASE_URL"))
	if err != nil {
		log.Print(err)
		return
	}
	defer db.Close()
	byHand := store.Record{BatchID: "pm2-0601", Manual: trim.Manual{TrimPercent: new(trim.NewDecimal(48, 1))}}
	if _, err := db.ImportManual(ctx, []store.Record{byHand}); err != nil {
		log.Print(err)
		return
	}
	study, err := db.Study(ctx, store.Scope{From: "2026-01-01"}, store.Month)
	if err != nil {
		log.Print(err)
		return
	}
	for _, month := range study.Periods {
		fmt.Println(month.Start.Month(), month.KgSaved(), "kg")
	}
}
