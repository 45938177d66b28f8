package desk

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"

	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/store"
)

// memory is what is remembered for files with the same headers. It is stored as a Draft is.
type memory struct {
	Corrections Choices
	Machine     string
	Quantities  Quantities `json:",omitempty"`
}

// headersOf names the headers of the orders, or is empty if they have none.
// Memories are stored under that name, so its form may not change.
func headersOf(orders *reading.Table) string {
	if orders == nil {
		return ""
	}
	var headers []string
	for _, c := range orders.Columns {
		if c.Header != "" {
			headers = append(headers, c.Letter, strings.ToLower(c.Header))
		}
	}
	if len(headers) == 0 {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", headers)))
}

// recall gives a draft the corrections, the saved machine and the kind of quantities of the last file with its headers.
func (s Service) recall(ctx context.Context, d *Draft) error {
	if d.Headers == "" {
		return nil
	}
	last, err := kept[memory](ctx, s.Store, store.Corrections, d.Headers)
	d.Corrections = last.Corrections
	d.Recalled = len(last.Corrections) > 0
	d.Quantities = last.Quantities
	if err == nil && last.Machine != "" && d.Machine.File == nil && d.Follows == nil {
		d.Machine, err = kept[Machine](ctx, s.Store, store.Machines, last.Machine)
	}
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return err
}

func (s Service) remember(ctx context.Context, d *Draft) error {
	if d.Headers == "" {
		return nil
	}
	// The sheet to read is often named after its day.
	lasting := memory{Corrections: d.Corrections.with(option.Sheet.With("")), Machine: d.Machine.Name, Quantities: d.Quantities}
	if d.Follows != nil { // which picks no machine
		last, err := kept[memory](ctx, s.Store, store.Corrections, d.Headers)
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return err
		}
		lasting.Machine = last.Machine
	}
	return keep(ctx, s.Store, store.Corrections, d.Headers, lasting)
}
