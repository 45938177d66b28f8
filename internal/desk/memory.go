package desk

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/store"
)

// memory is what is remembered for files with the same headers. It is stored as a Draft is.
type memory struct {
	Corrections Choices
	Machine     string
}

// headersOf names the headers of the orders, or is empty if they have none.
// Memories are stored under that name, so its form may not change.
func headersOf(account *reading.Reading) string {
	orders := slices.IndexFunc(account.Tables, func(t *reading.Table) bool { return t.Holds == "orders" })
	if orders < 0 {
		return ""
	}
	var headers []string
	for _, c := range account.Tables[orders].Columns {
		if c.Header != "" {
			headers = append(headers, c.Letter, strings.ToLower(c.Header))
		}
	}
	if len(headers) == 0 {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q", headers)))
}

// recall gives a draft the corrections, and the saved machine, of the last file with its headers.
func (s Service) recall(ctx context.Context, d *Draft) error {
	if d.Headers == "" {
		return nil
	}
	last, err := kept[memory](ctx, s.Store, store.Corrections, d.Headers)
	d.Corrections = last.Corrections
	d.Recalled = len(last.Corrections) > 0
	if err == nil && last.Machine != "" && d.Machine.File == nil {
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
	lasting := d.Corrections.with(option.Sheet.With(""))
	return keep(ctx, s.Store, store.Corrections, d.Headers, memory{Corrections: lasting, Machine: d.Machine.Name})
}
