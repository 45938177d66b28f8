package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/manual"
)

// Study compares the plans in a scope with manual practice, as of one moment.
func (s *Store) Study(ctx context.Context, scope Scope, step Step) (*Study, error) {
	study := &Study{Scope: scope, Step: step}
	args := scopeArgs(scope)
	stepArgs := append(scopeArgs(scope), cmp.Or(step.Label(), string(step)))
	start := `date_trunc($4, date::timestamp)`
	name := `''`
	if step.Label() != "" {
		start = noStart
		name = `coalesce(labels ->> $4::text, '')`
	}
	var plans []planGroup
	var cuts []cutGroup
	var queries pgx.Batch
	queries.Queue(fmt.Sprintf(periodsSQL, start, name), stepArgs...).Query(collectInto(&plans))
	queries.Queue(fmt.Sprintf(asCutSQL, start, name), stepArgs...).Query(collectInto(&cuts))
	queries.Queue(machinesSQL, args...).Query(collectInto(&study.Machines))
	queries.Queue(profitsSQL, args...).Query(collectInto(&study.Profits))
	queries.Queue(countsSQL, args...).QueryRow(func(row pgx.Row) error {
		return row.Scan(&study.Unplanned, &study.Open, &study.Flagged, &study.Continued)
	})
	queries.Queue(shortageSQL, args...).QueryRow(func(row pgx.Row) error {
		return row.Scan(&study.Short.Plans, &study.Short.Orders, &study.Short.Unassessed)
	})
	queries.Queue(shortOrdersSQL, args...).Query(collectInto(&study.Short.Worst))
	queries.Queue(fmt.Sprintf(outliersSQL, "trim_percent > 0", "trim_percent DESC"), args...).
		Query(collectInto(&study.WorstTrim))
	queries.Queue(fmt.Sprintf(outliersSQL, "status = 'feasible'", "gap DESC NULLS FIRST"), args...).
		Query(collectInto(&study.WidestGaps))

	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err := pgx.BeginTxFunc(ctx, s.pool, snapshot, func(tx pgx.Tx) error { return tx.SendBatch(ctx, &queries).Close() })
	if err != nil {
		return nil, fmt.Errorf("read the views: %w", err)
	}
	fillStudy(study, plans, cuts)
	return study, nil
}

// groupKind says what a row of periodsSQL or asCutSQL adds up.
type groupKind string

// The kinds. All but a currency stay within one unit of material.
const (
	ofPeriod   groupKind = "period"
	ofUnit     groupKind = "unit"
	ofMachine  groupKind = "machine"
	ofCurrency groupKind = "currency"
)

// planGroup is a row of periodsSQL.
type planGroup struct {
	Kind      groupKind
	Unit      string
	StockCost float64
	Period
}

// cutGroup is a row of asCutSQL.
type cutGroup struct {
	Kind  groupKind
	Unit  string
	Start time.Time
	Name  string
	AsCut
}

func fillStudy(study *Study, plans []planGroup, cuts []cutGroup) {
	type key struct {
		kind       groupKind
		unit, name string
		start      int64
	}
	asCut := make(map[key]AsCut, len(cuts))
	for _, c := range cuts {
		asCut[key{kind: c.Kind, unit: c.Unit, name: c.Name, start: c.Start.Unix()}] = c.AsCut
	}
	for i, m := range study.Machines {
		study.Machines[i].Cut = asCut[key{kind: ofMachine, unit: m.Unit, name: m.Machine, start: time.Time{}.Unix()}]
	}
	for _, p := range plans {
		p.Cut = asCut[key{kind: p.Kind, unit: p.Unit, name: p.Name, start: p.Start.Unix()}]
		switch {
		case p.Kind == ofPeriod:
			study.Periods = append(study.Periods, p.Period)
		case p.Kind == ofUnit:
			study.Units = append(study.Units, p.Period)
		case p.Kind == ofCurrency && p.Priced > 0:
			study.Savings = append(study.Savings, Saving{Currency: p.Name, Batches: p.Priced, StockCost: p.StockCost, Saved: p.SavedMoney})
		}
	}
	study.Periods = manual.Merge(study.Periods)
	slices.SortStableFunc(study.Savings, func(a, b Saving) int { return cmp.Compare(b.Batches, a.Batches) })
}

// scopeArgs returns the arguments of inScope.
func scopeArgs(scope Scope) []any { return []any{scope.From, scope.To, labelObject(scope.Labels)} }

// collectInto scans rows into structs whose fields are in the order of the columns.
func collectInto[T any](list *[]T) func(pgx.Rows) error {
	return func(rows pgx.Rows) (err error) {
		*list, err = pgx.CollectRows(rows, pgx.RowToStructByPos[T])
		return err
	}
}
