package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/trim"
)

// inputFlags say how a file becomes batches.
type inputFlags struct {
	id string
	// needsID refuses standard input without an id, where a made-up one would
	// turn unrelated batches into revisions of each other.
	needsID bool
}

func (f *inputFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.id, "id", "", "the batch's id (default: the one in the file, or the file's name)")
}

// load reads the batches in a file, or on standard input if path is "-".
func (f *inputFlags) load(cmd *cobra.Command, path string) ([]*trim.Batch, error) {
	data, err := readInput(cmd, path)
	if err != nil {
		return nil, err
	}
	batch, err := trim.Decode(data)
	if err != nil {
		return nil, badInput(fmt.Errorf("%s: %w", path, err))
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if path == "-" {
		if name = "stdin"; f.needsID && f.id == "" && batch.ID == "" {
			return nil, badInput(errors.New("a batch on standard input needs an id: give it one, or use --id"))
		}
	}
	batch.ID = cmp.Or(f.id, batch.ID, name)
	return []*trim.Batch{batch}, nil
}

// readInput reads a file, or standard input if path is "-", up to the size limit.
func readInput(cmd *cobra.Command, path string) ([]byte, error) {
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, badInput(err)
		}
		defer file.Close()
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
