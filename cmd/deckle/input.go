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

	"github.com/deckle/deckle/internal/sheet"
	"github.com/deckle/deckle/trim"
)

// tableFlags settle what a CSV file or workbook may leave open.
type tableFlags struct{ format sheet.Format }

func (f *tableFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.format.Columns, "column", nil, "read `field=NAME` from the column with that header or letter; repeatable")
	flags.StringVar(&f.format.Sheet, "sheet", "", "`name` of the workbook's sheet to read")
	flags.StringVar(&f.format.Unit, "unit", "", "`unit` of the widths that name none: mm, cm, m or in")
	flags.StringVar(&f.format.Decimal, "decimal", "", "the file's decimal `mark`: point or comma (default: detected)")
	flags.StringVar(&f.format.Encoding, "encoding", "", "the file's `encoding`, such as windows-1250 (default: detected)")
}

// noting returns the format, with its notes going to standard error.
func (f *tableFlags) noting(cmd *cobra.Command, file sheet.File) sheet.Format {
	format, introduced := f.format, false
	format.Note = func(note string) {
		if !introduced {
			cmd.PrintErrln(trim.Fault{Cause: "Reading " + file.Name})
		}
		introduced = true
		cmd.PrintErrln(" ", note)
	}
	return format
}

// history reads a file of manual figures, or standard input if path is "-".
func (f *tableFlags) history(cmd *cobra.Command, path string) ([]sheet.HistoryEntry, error) {
	file, err := readFile(cmd, path)
	if err != nil {
		return nil, err
	}
	entries, err := sheet.ReadHistory(file, f.noting(cmd, file))
	if err != nil {
		return nil, badInput(err)
	}
	return entries, nil
}

// inputFlags say how a file becomes batches.
type inputFlags struct {
	tableFlags
	id, date, machine, tolerance string
	labels, stock, groupBy       []string
	// needsID refuses standard input without an id, where a made-up one would
	// turn unrelated batches into revisions of each other.
	needsID bool
}

func (f *inputFlags) register(cmd *cobra.Command) {
	f.tableFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.id, "id", "", "the batch's `id` (default: the one in the file, or the file's name)")
	flags.StringVar(&f.date, "date", "", "the production `day`, such as 2026-06-01")
	flags.StringArrayVar(&f.labels, "label", nil, "label the batch with `key=value`; repeatable")
	flags.StringVar(&f.machine, "machine", "", "`file` with the stock and costs for a spreadsheet: a batch without orders, in JSON or YAML")
	flags.StringArrayVar(&f.stock, "stock", nil, "`width` of the raw rolls for a spreadsheet, such as 5600 or 220in; repeatable")
	flags.StringVar(&f.tolerance, "tolerance", "", "overrun that every order accepts, as a `percentage` such as 5%")
	flags.StringSliceVar(&f.groupBy, "group-by", nil, "make one batch for each value in these `columns`, such as grade,thickness")
	flags.StringVar(&f.format.Dates, "dates", "", "`order` of day, month and year in the file: dmy, mdy or ymd (default: detected)")
	for _, setting := range sheet.SettingFlags {
		flags.String(setting.Name, "", setting.Usage)
	}
}

// load reads the batches in a file, or on standard input if path is "-".
func (f *inputFlags) load(cmd *cobra.Command, path string) ([]*trim.Batch, error) {
	file, err := readFile(cmd, path)
	if err != nil {
		return nil, err
	}
	read := f.readBatch
	if sheet.IsTable(file) {
		read = f.readOrders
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
	forTables := []string{"machine", "stock", "tolerance", "group-by", "dates", "column", "sheet", "unit", "decimal"}
	for _, setting := range sheet.SettingFlags {
		forTables = append(forTables, setting.Name)
	}
	if i := slices.IndexFunc(forTables, cmd.Flags().Changed); i >= 0 {
		return nil, fmt.Errorf("--%s is for spreadsheets, and %s is a whole batch: set it in the file", forTables[i], file.Name)
	}
	batch, err := sheet.ReadBatch(file, f.noting(cmd, file))
	if err != nil {
		return nil, err
	}
	batch.ID, err = f.batchID(file, batch.ID)
	return []*trim.Batch{batch}, err
}

func (f *inputFlags) readOrders(cmd *cobra.Command, file sheet.File) ([]*trim.Batch, error) {
	id, err := f.batchID(file, "")
	if err != nil {
		return nil, err
	}
	options := sheet.Options{
		Format: f.noting(cmd, file), ID: id, Stock: f.stock, Tolerance: f.tolerance, GroupBy: f.groupBy,
		Settings: map[string]string{},
	}
	for _, setting := range sheet.SettingFlags {
		options.Settings[setting.Name] = cmd.Flag(setting.Name).Value.String()
	}
	if f.machine != "" {
		machine, err := readFile(cmd, f.machine)
		if err != nil {
			return nil, err
		}
		options.Machine = &machine
	}
	return sheet.ReadOrders(file, options)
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
		labels[key], batch.Labels = value, labels
	}
	batch.Date = cmp.Or(f.date, batch.Date)
	return batch.Validate()
}

const standardInput = "stdin"

func readFile(cmd *cobra.Command, path string) (sheet.File, error) {
	data, err := readInput(cmd, path)
	if path == "-" {
		path = standardInput
	}
	return sheet.File{Name: path, Data: data}, err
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
