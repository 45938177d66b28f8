package store

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// storable replaces what a text column cannot hold.
func storable(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

// spelledOut writes each character beyond ASCII as JSON would escape it.
func spelledOut(text string) string {
	var out strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit < utf8.RuneSelf {
			out.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

// unescaper undoes the only escapes beyond ASCII that encoding/json writes. A
// database in SQL_ASCII takes any character, but no such escape.
var unescaper = strings.NewReplacer(`\\`, `\\`, `\u2028`, "\u2028", `\u2029`, "\u2029", `\ufffd`, "\uFFFD")

// unencodableError means that a value has no JSON form, as NaN has none, or
// that a plan does not fit its batch.
type unencodableError struct{ error }

// encoder writes several documents and keeps the first error. They are strings,
// because without a statement's description pgx sends bytes as bytea, and a map not at all.
type encoder struct {
	inASCII bool
	err     error
}

func (e *encoder) encode(document any) string {
	data, err := json.Marshal(document)
	if err != nil && e.err == nil {
		e.err = unencodableError{err}
	}
	if e.inASCII {
		return spelledOut(string(data))
	}
	return unescaper.Replace(string(data))
}

// labelObject keeps an absence of labels from travelling as null.
func labelObject(labels map[string]string) string {
	if labels == nil {
		return "{}"
	}
	return new(encoder).encode(labels)
}
