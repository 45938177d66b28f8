package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/trim"
)

// RecordCut adds an entry to a batch's record, unless the tick's key is there already.
// It holds the batch's lock, as Save and AcceptStep do, so no plan comes into force unaware
// of an entry. The error is ErrNotFound where Progress gives that, or else a refusal of package cuts.
func (s *Store) RecordCut(ctx context.Context, tick cuts.Tick) (cuts.Receipt, error) {
	return s.recordCut(ctx, tick, nil)
}

// RecordStepCut is RecordCut against the plan of a step that has not been accepted.
func (s *Store) RecordStepCut(ctx context.Context, tick cuts.Tick, step *DeskStep) (cuts.Receipt, error) {
	return s.recordCut(ctx, tick, step)
}

func (s *Store) recordCut(ctx context.Context, tick cuts.Tick, step *DeskStep) (receipt cuts.Receipt, err error) {
	if err := tick.Check(); err != nil {
		return receipt, err
	}
	key := batchKey(tick.BatchID)
	err = s.withBatchLock(ctx, key, func(tx pgx.Tx) error {
		entries, err := readCuts(ctx, tx, key)
		if err != nil {
			return err
		}
		seen := slices.IndexFunc(entries, func(e cuts.Entry) bool { return e.Key != "" && e.Key == tick.Key })
		if seen >= 0 {
			tick.Revision = entries[seen].Revision
		}
		ticked, inForce, err := plansOf(ctx, tx, tick, step, entries)
		switch {
		case err != nil:
			return err
		case seen >= 0:
			receipt = cuts.NewReceipt(entries[seen], ticked, inForce)
			return nil
		case ticked == nil:
			return ErrNotFound
		}
		entry, err := ticked.Enter(tick, inForce)
		if err != nil {
			return err
		}
		if tick.Undo {
			err = insertCorrection(ctx, tx, tick.BatchID, &entry)
		} else {
			err = insertCut(ctx, tx, tick.BatchID, &entry, ticked)
		}
		receipt = cuts.NewReceipt(entry, ticked, inForce)
		return err
	})
	return receipt, err
}

// plansOf returns the plan that a tick is against, and the one in force. Either may be nil.
func plansOf(
	ctx context.Context, tx pgx.Tx, tick cuts.Tick, step *DeskStep, entries cuts.Record,
) (ticked, inForce *cuts.Progress, err error) {
	key := batchKey(tick.BatchID)
	inForce, err = progressOf(ctx, tx, key, 0, entries)
	switch {
	case err != nil:
		return nil, nil, err
	case step != nil:
		return cuts.NewProgress(step.Batch, step.recordedPlan(), 0, entries), inForce, nil
	case inForce == nil || tick.Revision == 0 || tick.Revision == inForce.Revision:
		return inForce, inForce, nil
	}
	ticked, err = progressOf(ctx, tx, key, tick.Revision, entries)
	return ticked, inForce, err
}

const cutColumns = `entry, batch_id, cut_by, revision, position, machine, stock, rolls, widths, pieces, unit, stock_width, trim, remnant,
	source, material_unit, material_amount, trim_amount, remnant_amount, material_kg, trim_kg`

// cutRow is a row of deckle.cut.
type cutRow struct {
	patternRow
	Entry        int         `json:"entry"`
	BatchID      string      `json:"batch_id"`
	By           string      `json:"cut_by,omitempty"`
	Revision     int         `json:"revision,omitempty"`
	Position     int         `json:"position,omitempty"`
	Unit         string      `json:"unit"`
	MaterialUnit string      `json:"material_unit"`
	Source       *trim.Batch `json:"source"`
}

// insertCut stores an entry for a plan's pattern, and gives it its time.
func insertCut(ctx context.Context, tx pgx.Tx, batchID string, entry *cuts.Entry, ticked *cuts.Progress) error {
	b := ticked.Batch
	plan := &trim.Plan{Patterns: []trim.Pattern{entry.Pattern}, TrimKg: ticked.Plan.TrimKg}
	uses, _, err := trim.Uses(b, plan.Patterns)
	if err != nil {
		return err
	}
	meter := newMeter(b, plan)
	var documents encoder
	row := documents.encode(cutRow{
		patternRow: newPatternRows(meter, plan, uses)[0],
		Entry:      entry.Number, BatchID: storable(batchID), By: storable(entry.By),
		Revision: entry.Revision, Position: entry.Position,
		Unit: b.Unit, MaterialUnit: meter.unit(), Source: entry.Source,
	})
	if documents.err != nil {
		return documents.err
	}
	return tx.QueryRow(ctx, `
		INSERT INTO deckle.cut (batch_key, key, `+cutColumns+`)
		SELECT $1::bytea, nullif($2::bytea, ''), `+cutColumns+` FROM json_populate_record(NULL::deckle.cut, $3)
		RETURNING cut_at`, batchKey(batchID), []byte(entry.Key), row).Scan(&entry.At)
}

// insertCorrection stores an entry as a share of the one that it corrects, so that their amounts cancel out.
func insertCorrection(ctx context.Context, tx pgx.Tx, batchID string, entry *cuts.Entry) error {
	return tx.QueryRow(ctx, `
		INSERT INTO deckle.cut (batch_key, key, `+cutColumns+`)
		SELECT batch_key, nullif($3::bytea, ''), $4::integer, batch_id, nullif($5::text, ''), nullif($6::integer, 0), nullif($7::integer, 0),
		       machine, stock, $8::bigint, widths, pieces, unit, stock_width, trim, remnant, source, material_unit,
		       trim_scale(material_amount * $8 / rolls), trim_scale(trim_amount * $8 / rolls), trim_scale(remnant_amount * $8 / rolls),
		       trim_scale(material_kg * $8 / rolls), trim_scale(trim_kg * $8 / rolls)
		FROM deckle.cut WHERE batch_key = $1 AND entry = $2
		RETURNING cut_at`, batchKey(batchID), entry.Corrects, []byte(entry.Key),
		entry.Number, storable(entry.By), entry.Revision, entry.Position, entry.Pattern.Rolls).Scan(&entry.At)
}
