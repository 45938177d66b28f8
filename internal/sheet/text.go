package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// codePages are tried on text that is not Unicode. The first wins a tie.
var codePages = []string{"windows-1252", "windows-1250", "windows-1251", "windows-1254", "windows-1253", "cp850", "macintosh"}

// text returns a file's content in UTF-8, with \n ending every line.
func (f Format) text(data []byte) (string, error) {
	source, err := f.encodingOf(data)
	if err != nil {
		return "", err
	}
	if source != nil {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("cannot be decoded: %w", err)
		}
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
func (f Format) encodingOf(data []byte) (encoding.Encoding, error) {
	if wide := wideEncoding(data); wide != nil {
		return wide, nil
	}
	valid := utf8.Valid(data)
	switch {
	case valid && (f.Encoding == "" || bytes.HasPrefix(data, []byte("\uFEFF"))):
		return nil, nil
	case f.Encoding != "":
		named := encodingNamed(f.Encoding)
		if named == nil {
			return nil, fmt.Errorf("--encoding %s is not known; try one like windows-1250", quote(f.Encoding))
		}
		if named == utf16.UTF8 && !valid {
			return nil, errors.New("is not in UTF-8, as --encoding says")
		}
		return named, nil
	case bytes.IndexByte(data, 0) >= 0:
		return nil, nil // refused as binary
	}
	name, example := guessCodePage(data)
	f.note("not UTF-8, so read as %s, which gives %s; if that looks wrong, use --encoding", name, quote(example))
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
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// guessCodePage picks the code page under which the words that are not ASCII
// look most like words, and returns the first of them as an example.
func guessCodePage(data []byte) (name, example string) {
	start := max(0, bytes.IndexFunc(data, func(r rune) bool { return r >= utf8.RuneSelf })-40)
	sample := data[start:min(len(data), start+1<<14)]
	var least int
	for _, page := range codePages {
		text, _ := encodingNamed(page).NewDecoder().Bytes(sample) // a code page decodes any bytes
		odd, first := 0, ""
		for word := range strings.FieldsFuncSeq(string(text), endsWord) {
			if len(word) > utf8.RuneCountInString(word) {
				odd += oddness(word)
				if first == "" {
					first = word
				}
			}
		}
		if name == "" || odd < least {
			name, example, least = page, first, odd
		}
	}
	return name, example
}

func endsWord(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }

// oddness counts what real words do not have: signs among letters, two scripts,
// a capital after a small letter, or nothing but accents.
func oddness(word string) int {
	if _, known := orderWords.classify(parseHeading(word)); known > 0 {
		return -3
	}
	odd, accents := 0, 0
	before := ' '
	for _, r := range word {
		if accents++; r < utf8.RuneSelf || !unicode.Is(unicode.Latin, r) {
			accents = 0
		}
		switch letters := unicode.IsLetter(r) && unicode.IsLetter(before); {
		case r == utf8.RuneError, unicode.IsControl(r):
			odd += 3
		case before == ' ', isCommonSign(r), isCommonSign(before), before == 'm' && r == '²', before == 'µ':
		case !letters, unicode.Is(unicode.Latin, r) != unicode.Is(unicode.Latin, before):
			odd += 2
		case unicode.IsLower(before) && unicode.IsUpper(r), accents > 2:
			odd++
		}
		before = r
	}
	if utf8.RuneCountInString(word) == 1 && unicode.IsLetter(before) {
		odd++
	}
	return odd
}

func isCommonSign(r rune) bool { return strings.ContainsRune("\u00A0’“”–—°®™€", r) }
