//go:build linux

package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/deckle/deckle/internal/bench"
	"github.com/deckle/deckle/internal/isolate"
	"github.com/deckle/deckle/internal/solve/method"
	"github.com/deckle/deckle/trim"
)

//go:embed packingsolver_run.py
var script string

// patience is how long packingsolver may overrun its limit before it is stopped.
const patience = time.Minute

type item struct {
	Length int64 `json:"length"`
	Copies int   `json:"copies"`
}

type problem struct {
	Capacity         int64   `json:"capacity"`
	Items            []item  `json:"items"`
	Seconds          float64 `json:"seconds"`
	ColumnGeneration bool    `json:"column_generation"`
}

type bin struct {
	Copies int   `json:"copies"`
	Items  []int `json:"items"`
}

type answer struct {
	Bins       []bin   `json:"bins"`
	Bound      int     `json:"bound"` // fewest bins
	FirstPlan  float64 `json:"first_plan"`
	Seconds    float64 `json:"seconds"`
	PeakMemory int64   `json:"peak_memory"`
}

func packingsolver(python python, name string, columnGeneration bool) bench.Entrant {
	return bench.Entrant{Name: name, Solve: func(ctx context.Context, b *trim.Batch, limit time.Duration) (bench.Measurement, error) {
		question, err := restate(b)
		if err != nil {
			return bench.Measurement{}, err
		}
		question.Seconds = limit.Seconds()
		question.ColumnGeneration = columnGeneration
		ctx, cancel := context.WithTimeout(ctx, limit+patience)
		defer cancel()
		start := time.Now()
		a, err := ask(python.command(ctx, "-c", script), question)
		if err != nil {
			return bench.Measurement{Time: time.Since(start)}, &isolate.Failure{Cause: "packingsolver failed: " + err.Error()}
		}
		return a.measurement(b)
	}}
}

// restate gives a batch as bin packing in whole lengths, if it is no more than that.
func restate(b *trim.Batch) (problem, error) {
	stock := b.Stock[0]
	if len(b.Stock) > 1 || stock.MinUsed > 0 || stock.MaxPieces > 0 || stock.Available != nil ||
		!b.ChangeCost.IsZero() || !b.TrimCost.IsZero() ||
		b.MaxWidthsPerPattern > 0 || b.Narrow != nil || b.MinRun > 1 || b.MaxSettings > 0 ||
		slices.ContainsFunc(b.Orders, func(o trim.Order) bool { return o.Min == 0 || o.Max > o.Min || !o.Price.IsZero() }) {
		return problem{}, &trim.BatchError{Faults: []trim.Fault{{Cause: "packingsolver is compared only on plain bin packing"}}}
	}
	grid := int64(stock.MaxUsed + b.Kerf)
	for _, order := range b.Orders {
		grid = method.GCD(grid, int64(order.Width+b.Kerf))
	}
	p := problem{Capacity: int64(stock.MaxUsed+b.Kerf) / grid}
	for _, order := range b.Orders {
		p.Items = append(p.Items, item{int64(order.Width+b.Kerf) / grid, order.Min})
	}
	return p, nil
}

func ask(cmd *exec.Cmd, question problem) (answer, error) {
	var a answer
	input, err := json.Marshal(question)
	if err != nil {
		return a, err
	}
	cmd.Stdin = bytes.NewReader(input)
	output, err := cmd.Output()
	if err != nil {
		return a, err
	}
	return a, json.Unmarshal(output, &a)
}

// measurement puts the answer through the same check as Deckle's own plans.
func (a answer) measurement(b *trim.Batch) (bench.Measurement, error) {
	duration := func(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
	m := bench.Measurement{Time: duration(a.Seconds), PeakMemory: a.PeakMemory}
	bound := b.Stock[0].Cost.Times(-a.Bound)
	if len(a.Bins) == 0 {
		m.Plan = &trim.Plan{BatchID: b.ID, Status: trim.Unknown, Bound: &bound}
		return m, nil
	}
	var patterns []trim.Pattern
	for _, bin := range a.Bins {
		pattern := trim.Pattern{Stock: b.Stock[0].ID, Rolls: bin.Copies}
		for _, o := range bin.Items {
			pattern.Pieces = append(pattern.Pieces, trim.Piece{Order: b.Orders[o].ID, Count: 1})
		}
		patterns = append(patterns, pattern)
	}
	plan, err := trim.Price(b, patterns)
	if err == nil {
		plan.SetBound(bound)
		err = trim.Check(b, plan)
	}
	if err != nil {
		return m, &isolate.Failure{Cause: fmt.Sprintf("packingsolver's plan fails the check: %v", err)}
	}
	m.Plan = plan
	m.FirstPlan = duration(a.FirstPlan)
	return m, nil
}
