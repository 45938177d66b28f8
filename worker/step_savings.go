package worker

import (
	"context"
	"time"

	"github.com/deckle/deckle/internal/explain"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/solve"
	"github.com/deckle/deckle/store"
	"github.com/deckle/deckle/trim"
)

// savings returns the single changes that would give a planner a much better plan.
func (j *job) savings(ctx context.Context, b *trim.Batch, plan *trim.Plan, limit time.Duration) (remedies []store.Remedy) {
	spare := explain.SpareTime(plan, limit)
	ctx, cancel := context.WithTimeout(ctx, spare)
	defer cancel()
	optimize := func(ctx context.Context, trial *trim.Batch, onImprove func(*trim.Plan)) (*trim.Plan, error) {
		return j.search(ctx, trial, solve.Options{TimeLimit: spare, KeepOrder: true, Unexplained: true}, onImprove)
	}
	for _, saving := range explain.Savings(ctx, b, plan, optimize) {
		remedies = append(remedies, store.Remedy{Change: saving.Change.In(message.Plain), Batch: saving.Batch, Plan: saving.Plan})
	}
	return remedies
}
