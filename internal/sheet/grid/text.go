package grid

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/deckle/deckle/internal/message"
	"github.com/deckle/deckle/internal/sheet/option"
	"github.com/deckle/deckle/internal/sheet/reading"
)

// Decode returns a file's content in UTF-8, with \n ending every line. Without
// a name, the encoding is detected.
func Decode(data []byte, name string, log reading.Log) (string, error) {
	source, err := encodingOf(data, name, log)
	if err != nil {
		return "", err
	}
	if source != nil {
		data, err = source.NewDecoder().Bytes(data)
		if err != nil {
			return "", fmt.Errorf("cannot be decoded: %w", err)
		}
	}
	if !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		log.Remark("UTF-8 with stray bytes, which are read as windows-1252")
		data = mendUTF8(data)
	}
	// Some exporters pad the end with NUL, or with the end-of-file mark of DOS.
	text := strings.TrimRight(strings.TrimLeft(string(data), "\uFEFF"), "\x00\x1A")
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	if at := strings.IndexAny(text, "\x00\x01\x02\x03\x04"); at >= 0 {
		return "", fmt.Errorf("line %d holds NUL or another byte of binary data, so this is not text", strings.Count(text[:at], "\n")+1)
	}
	if strings.TrimSpace(text) == "" {
		return "", errors.New("is empty")
	}
	return text, nil
}

// encodingOf returns nil for data that needs no decoding.
func encodingOf(data []byte, name string, log reading.Log) (encoding.Encoding, error) {
	if wide := wideEncoding(data); wide != nil {
		return wide, nil
	}
	valid := utf8.Valid(data)
	switch {
	case valid && (name == "" || bytes.HasPrefix(data, []byte("\uFEFF"))):
		return nil, nil
	case name != "":
		named := encodingNamed(name)
		if named == nil {
			return nil, message.New("%s is not known; try one like windows-1250", message.Given(option.Encoding.With(name)))
		}
		if named == unicode.UTF8 && !valid {
			return nil, message.New("is not in UTF-8, as %s says", message.Given{Option: option.Encoding.Name})
		}
		return named, nil
	case bytes.IndexByte(data, 0) >= 0:
		return nil, nil // refused as binary
	}
	if sound, stray := countUTF8(data); sound >= stray && oddness(string(mendUTF8(sample(data))), "") <= 2*stray {
		return nil, nil // mended by Decode
	}
	name, example := guessCodePage(data)
	log.Remark("not UTF-8, so read as %s, which gives %s; if that looks wrong, use %s", name, message.Quote(example), option.Encoding)
	return encodingNamed(name), nil
}

func encodingNamed(name string) encoding.Encoding {
	for _, spelling := range []string{name, "cp" + name} {
		if named, err := htmlindex.Get(spelling); err == nil {
			return named
		}
		if named, err := ianaindex.IANA.Encoding(spelling); err == nil && named != nil {
			return named
		}
	}
	return nil
}

// wideEncoding knows UTF-32 and UTF-16 by a byte-order mark, or UTF-16 by the
// zero that is every second byte of its digits and separators.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return zeros[side] > len(sample)/8 && zeros[1-side] <= zeros[side]/8 }
	switch marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case marked("\xFF\xFE\x00\x00"), marked("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xFF\xFE"), marked("\xFE\xFF"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
