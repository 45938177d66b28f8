// Package batchfile reads a batch, or a machine without orders, from a file of
// JSON or YAML in any common encoding.
package batchfile

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/deckle/deckle/internal/cuts"
	"github.com/deckle/deckle/internal/finding"
	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/grid"
	"github.com/deckle/deckle/internal/sheet/reading"
	"github.com/deckle/deckle/trim"
)

// IsBatch reports whether a file is named as JSON or YAML, or starts as JSON does.
func IsBatch(name string, data []byte) bool {
	return isJSON(name, data) || isYAML(name)
}

var firstField = regexp.MustCompile(`(?m)^(?:\x{FEFF})?(?:\s*\{|(?:stock|unit|machines):)`)

// LooksLikeOne reports whether a text whose name says nothing has the form of a batch.
func LooksLikeOne(data []byte) bool { return firstField.Match(data) }

func isYAML(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".yaml" || extension == ".yml"
}

func isJSON(name string, data []byte) bool {
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return true
	}
	// The bytes skipped are those of white space and byte-order marks in any Unicode encoding.
	for _, b := range data {
		if strings.IndexByte(" \t\r\n\x00\xEF\xBB\xBF\xFE\xFF", b) < 0 {
			return (b == '{' || b == '[') && !isYAML(name)
		}
	}
	return false
}

// Read reads the whole batch in the log's file. Without an encoding it detects one.
func Read(data []byte, encoding string, log reading.Log) (*trim.Batch, error) {
	return read(data, encoding, log, trim.Decode)
}

// ReadUnderWay is Read for a batch of which rolls may have been cut. See cuts.Decode.
func ReadUnderWay(data []byte, encoding string, log reading.Log) (*trim.Batch, error) {
	return read(data, encoding, log, cuts.Decode)
}

// ReadMachine reads the log's file as trim.DecodeMachine does.
func ReadMachine(data []byte, log reading.Log) (*trim.Batch, error) {
	return read(data, "", log, trim.DecodeMachine)
}

func read(data []byte, encoding string, log reading.Log, decode func([]byte) (*trim.Batch, error)) (batch *trim.Batch, err error) {
	text, err := grid.Decode(data, encoding, log)
	document := []byte(text)
	if err == nil && !isJSON(log.File(), data) {
		document, err = yamlToJSON(text)
	}
	if err == nil {
		batch, err = decode(document)
	}
	if err != nil {
		return nil, message.New("%s: %w", printable(log.File()), finding.Of(err))
	}
	return batch, nil
}

// printable escapes a text as a fault's is, so that it cannot steer a terminal.
func printable(text string) string { return trim.Fault{Cause: text}.String() }
