package trim

import (
	"bytes"
	"encoding/json"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/deckle/deckle/internal/field"
)

// document returns data as one well-formed JSON object in UTF-8.
func document(data []byte) (json.RawMessage, error) {
	if len(data) > MaxFileBytes {
		return nil, refusal("the batch has %d bytes; the limit is %d MiB", len(data), MaxFileBytes>>20)
	}
	data = toUTF8(data)
	body := bytes.TrimSpace(data)
	switch {
	case len(body) == 0:
		return nil, refusal("the batch is empty")
	case bytes.IndexByte(data, 0) >= 0:
		line, column := position(data, bytes.IndexByte(data, 0))
		return nil, refusal("line %d, column %d: a NUL byte; a batch is JSON text, not binary data", line, column)
	case !utf8.Valid(data):
		line, column := position(data, firstInvalid(data))
		return nil, refusal("line %d, column %d: not UTF-8; a batch is JSON text in UTF-8 or UTF-16", line, column)
	case !json.Valid(data):
		return nil, syntaxFault(data)
	case body[0] != '{':
		return nil, refusal("a batch is one JSON object with %s and %s, not %s",
			field.Stocks.Quoted(), field.Orders.Quoted(), clip(string(body), 30))
	}
	return body, nil
}

// toUTF8 drops a byte-order mark and converts UTF-16. Without a mark, UTF-16
// shows by the zero byte in its first character, which in JSON is ASCII.
func toUTF8(data []byte) []byte {
	var order unicode.Endianness
	switch {
	case len(data) < 2 || len(data)%2 != 0:
		return bytes.TrimPrefix(data, []byte("\uFEFF"))
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		order = unicode.LittleEndian
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		order = unicode.BigEndian
	default:
		return bytes.TrimPrefix(data, []byte("\uFEFF"))
	}
	text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
	if err != nil {
		return data
	}
	return text
}

func syntaxFault(data []byte) error {
	err := json.Unmarshal(data, new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return refusal("not valid JSON: %v", err)
	}
	line, column := position(data, max(0, int(syntax.Offset)-1))
	if isTooDeep(data[:syntax.Offset]) {
		return refusal("line %d, column %d: the JSON is nested too deeply", line, column)
	}
	return refusal("line %d, column %d: not valid JSON: %v", line, column, err)
}

// isTooDeep reports whether JSON that is cut off ends in one more bracket than encoding/json allows.
func isTooDeep(start []byte) bool {
	const deepest = 10_000
	if !bytes.HasSuffix(start, []byte("[")) && !bytes.HasSuffix(start, []byte("{")) {
		return false
	}
	decoder := json.NewDecoder(bytes.NewReader(start))
	decoder.UseNumber()
	for depth := 0; ; {
		token, err := decoder.Token()
		if err != nil {
			return depth > deepest
		}
		switch token {
		case json.Delim('['), json.Delim('{'):
			depth++
		case json.Delim(']'), json.Delim('}'):
			depth--
		}
	}
}

func firstInvalid(data []byte) (offset int) {
	for offset < len(data) {
		r, size := utf8.DecodeRune(data[offset:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		offset += size
	}
	return offset
}

func position(data []byte, offset int) (line, column int) {
	before := data[:offset]
	start := bytes.LastIndexByte(before, '\n') + 1
	return bytes.Count(before, []byte("\n")) + 1, utf8.RuneCount(before[start:]) + 1
}
