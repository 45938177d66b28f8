package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/intake"
	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// tableFlags settle what a CSV file or workbook may leave open.
type tableFlags struct{}

func (tableFlags) register(cmd *cobra.Command) { registerChoices(cmd, formatFlags) }

// history reads a file of manual figures, or standard input if path is "-".
func (tableFlags) history(cmd *cobra.Command, path string) ([]sheet.HistoryEntry, error) {
	file, err := readFile(cmd, path)
	if err != nil {
		return nil, err
	}
	entries, account, err := sheet.ReadHistory(file, choicesOf(cmd, formatFlags))
	printReading(cmd, account)
	if err != nil {
		return nil, badInput(err)
	}
	return entries, nil
}

// printReading tells on standard error how a file was read.
func printReading(cmd *cobra.Command, account *reading.Reading) {
	for i, line := range account.Lines() {
		if i == 0 {
			cmd.PrintErrln(trim.Fault{Cause: "Reading " + account.File})
		}
		cmd.PrintErrln(" ", line)
	}
}

// inputFlags say how a file becomes batches.
type inputFlags struct {
	id, date         string
	labels, machines []string
	// needsID refuses standard input without an id, where a made-up one would
	// turn unrelated batches into revisions of each other.
	needsID bool
	// underWay leaves the faults of locked patterns to the command, as the record of what has been cut may excuse them.
	underWay bool
}

func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.id, "id", "", "the batch's `id` (default: the one in the file, or the file's name)")
	flags.StringVar(&f.date, "date", "", "the production `day`, such as 2026-06-01")
	flags.StringArrayVar(&f.labels, "label", nil, "label the batch with `key=value`; repeatable")
	flags.StringArrayVar(&f.machines, "machine", nil,
		"`file` with the stock and machines for a spreadsheet: a table, or a batch without orders in JSON or YAML; repeatable")
	registerChoices(cmd, slices.Concat(formatFlags, orderFlags))
}

// load reads the batches in a file, or on standard input if path is "-".
func (f *inputFlags) load(cmd *cobra.Command, path string) ([]*trim.Batch, error) {
	file, err := readFile(cmd, path)
	if err != nil {
		return nil, err
	}
	read := f.readOrders
	if intake.IsWhole(file) {
		read = f.readBatch
	}
	batches, err := read(cmd, file)
	for _, batch := range batches {
		err = cmp.Or(err, f.stamp(batch))
	}
	if err != nil {
		return nil, badInput(err)
	}
	return batches, nil
}

func (f *inputFlags) readBatch(cmd *cobra.Command, file sheet.File) ([]*trim.Batch, error) {
	for _, flag := range slices.Concat([]option.Option{{Name: option.MachineFile.Name}}, formatFlags, orderFlags) {
		if flag.Name != option.Encoding.Name && cmd.Flags().Changed(flag.Name) {
			return nil, fmt.Errorf("--%s is for spreadsheets, and %s is a whole batch: set it in the file", flag.Name, file.Name)
		}
	}
	batches, err := readAloud(cmd, intake.Request{Orders: file, Choices: choicesOf(cmd, formatFlags), UnderWay: f.underWay})
	if err != nil {
		return nil, err
	}
	batches[0].ID, err = f.batchID(file, batches[0].ID)
	return batches, err
}

func (f *inputFlags) readOrders(cmd *cobra.Command, file sheet.File) ([]*trim.Batch, error) {
	id, err := f.batchID(file, "")
	if err != nil {
		return nil, err
	}
	request := intake.Request{Orders: file, ID: id}
	for _, c := range choicesOf(cmd, slices.Concat(formatFlags, orderFlags)) {
		if c.Option != option.Stock.Name || !namesStockList(c.Value) {
			request.Choices = append(request.Choices, c)
			continue
		}
		list, err := readFile(cmd, c.Value)
		if err != nil {
			return nil, err
		}
		request.Stock = append(request.Stock, list)
	}
	for _, path := range f.machines {
		if path == "" {
			continue
		}
		machine, err := readFile(cmd, path)
		if err != nil {
			return nil, err
		}
		request.Machines = append(request.Machines, machine)
	}
	return readAloud(cmd, request)
}

// readAloud reads the files, and tells how.
func readAloud(cmd *cobra.Command, request intake.Request) ([]*trim.Batch, error) {
	result, err := intake.Read(request)
	printReading(cmd, &result.Machine)
	printReading(cmd, result.Account)
	return result.Batches, err
}

// namesStockList tells a file from a width, as the value of --stock.
func namesStockList(value string) bool {
	return sheet.File{Name: value}.IsTable() || strings.EqualFold(filepath.Ext(value), ".txt")
}

func (f *inputFlags) batchID(file sheet.File, own string) (string, error) {
	if file.Name == standardInput && f.needsID && f.id == "" && own == "" {
		return "", errors.New("a batch on standard input needs an id: give it one, or use --id")
	}
	name := strings.ToValidUTF8(filepath.Base(file.Name), "?")
	return cmp.Or(f.id, own, strings.TrimSuffix(name, filepath.Ext(name)), name), nil
}

// stamp gives a batch the date and labels of the flags.
func (f *inputFlags) stamp(batch *trim.Batch) error {
	labels := map[string]string{}
	maps.Copy(labels, batch.Labels)
	for _, label := range f.labels {
		key, value, paired := strings.Cut(label, "=")
		if !paired || key == "" {
			return fmt.Errorf("--label %q: write key=value", label)
		}
		batch.Labels = labels
		labels[key] = value
	}
	batch.Date = cmp.Or(f.date, batch.Date)
	err := batch.Validate()
	if f.underWay && cuts.MayExcuse(err) {
		return nil
	}
	return err
}

const standardInput = "stdin"

func readFile(cmd *cobra.Command, path string) (sheet.File, error) {
	data, err := readInput(cmd, path)
	return sheet.File{Name: nameOfInput(path), Data: data}, err
}

func nameOfInput(path string) string {
	if path == "-" {
		return standardInput
	}
	return path
}

// readInput reads a file, or standard input if path is "-", up to the size limit.
func readInput(cmd *cobra.Command, path string) ([]byte, error) {
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path) //nolint:gosec // the user names the file to read
		if err != nil {
			return nil, badInput(err)
		}
		defer func() { _ = file.Close() }() // only read
		source = file
	}
	data, err := io.ReadAll(io.LimitReader(source, trim.MaxFileBytes+1))
	if err != nil {
		return nil, badInput(err)
	}
	if len(data) > trim.MaxFileBytes {
		return nil, badInput(fmt.Errorf("%s is over the limit of %d MiB a file", path, trim.MaxFileBytes>>20))
	}
	return data, nil
}
