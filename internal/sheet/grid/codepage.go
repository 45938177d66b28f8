package grid

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/deckle/deckle/internal/sheet/words"
)

// codePages are tried on text that is not Unicode. The first wins a tie.
var codePages = []string{
	"windows-1252", "windows-1250", "windows-1251", "windows-1254", "windows-1253",
	"euc-kr", "shift_jis", "gbk", "big5", "cp850", "macintosh",
}

// guessCodePage picks the code page under which the words that are not ASCII
// look most like words, and returns the first of them as an example.
func guessCodePage(data []byte) (name, example string) {
	var least int
	for _, page := range codePages {
		text, _ := encodingNamed(page).NewDecoder().Bytes(sample(data)) // a code page decodes any bytes
		if odd := oddness(string(text), page); name == "" || odd < least {
			name = page
			example = append(foreignWords(string(text)), "")[0]
			least = odd
		}
	}
	return name, example
}

// sample returns the lines from the first one that is not ASCII, up to some kilobytes.
func sample(data []byte) []byte {
	first := max(0, bytes.IndexFunc(data, func(r rune) bool { return r >= utf8.RuneSelf }))
	data = data[max(bytes.LastIndexByte(data[:first], '\n')+1, first-100):]
	return data[:min(len(data), 1<<14)]
}

func foreignWords(text string) (found []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }) {
		if len(word) > utf8.RuneCountInString(word) || !utf8.ValidString(word) {
			found = append(found, word)
		}
	}
	return found
}

func oddness(text, page string) (odd int) {
	counted := map[string]bool{}
	for _, word := range foreignWords(text) {
		if counted[word] {
			continue
		}
		counted[word] = true
		if words.OfOrders.Known(words.ParseHeading(word)).Rank > 0 {
			odd -= 3
		} else {
			odd += wordOddness(word, page)
		}
	}
	return odd
}

// wordOddness counts what real words do not have: signs among letters, two
// scripts, a capital after a small letter, or nothing but accents.
func wordOddness(word, page string) int {
	odd := 0
	accents := 0
	before := ' '
	for _, r := range word {
		accents++
		if r < utf8.RuneSelf || !unicode.Is(unicode.Latin, r) {
			accents = 0
		}
		switch letters := unicode.IsLetter(r) && unicode.IsLetter(before); {
		case r == utf8.RuneError, unicode.In(r, unicode.Cc, unicode.Co), isRare(r, page):
			odd += 3
		case before == ' ', isCommonSign(r), isCommonSign(before), before == 'm' && r == '²', before == 'µ':
		case !letters, unicode.Is(unicode.Latin, r) != unicode.Is(unicode.Latin, before):
			odd += 2
		case unicode.IsLower(before) && unicode.IsUpper(r), accents > 2:
			odd++
		}
		before = r
	}
	if utf8.RuneCountInString(word) == 1 && unicode.IsLetter(before) && !unicode.In(before, unicode.Han, unicode.Hangul) {
		odd++
	}
	return odd
}

func isCommonSign(r rune) bool { return strings.ContainsRune("\u00A0’“”–—°®™€", r) }

// isRare knows the characters that another language's bytes tend to give: Chinese
// ones in Korean, half-width kana, and the extensions of the East Asian sets.
func isRare(r rune, page string) bool {
	switch {
	case r < 0x2E80:
		return false
	case page == "shift_jis":
		return 0xFF61 <= r && r <= 0xFF9F
	case page == "euc-kr" && !unicode.Is(unicode.Hangul, r):
		return true
	case page != "euc-kr" && page != "gbk":
		return false
	}
	encoded, _ := encodingNamed(page).NewEncoder().String(string(r))
	return len(encoded) != 2 || encoded[0] < 0xA1 || encoded[1] < 0xA1
}

// countUTF8 counts the characters beyond ASCII that are sound, and the bytes that are not.
func countUTF8(data []byte) (sound, stray int) {
	for _, r := range string(data) {
		if r == utf8.RuneError {
			stray++
		} else if r >= utf8.RuneSelf {
			sound++
		}
	}
	return sound, stray
}

// mendUTF8 reads each byte that is not UTF-8 as windows-1252.
func mendUTF8(data []byte) []byte {
	mended := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		mended = utf8.AppendRune(mended, r)
		data = data[size:]
	}
	return mended
}
