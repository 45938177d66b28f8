// Package words knows what headers, units and the words in cells mean, in
// several languages. The words themselves are in words.txt.
package words

import (
	_ "embed" // for words.txt
	"slices"
	"strings"
)

//go:embed words.txt
var data string

// entry is one "head: words" of the data file.
type entry struct{ head, words []string }

var sections = parse(data)

func parse(text string) map[string][]entry {
	all := map[string][]entry{}
	section := ""
	for line := range strings.Lines(text) {
		switch head, words, _ := strings.Cut(line, ":"); {
		case strings.TrimSpace(line) == "", line[0] == '#':
		case line[0] == '[':
			section = strings.Trim(line, "[]\r\n")
		case line[0] == ' ':
			last := &all[section][len(all[section])-1]
			last.words = append(last.words, strings.Fields(line)...)
		default:
			all[section] = append(all[section], entry{strings.Fields(head), strings.Fields(words)})
		}
	}
	return all
}

// expand replaces each @name by the words of that list.
func expand(words []string) (all []string) {
	for _, w := range words {
		name, isList := strings.CutPrefix(w, "@")
		if !isList {
			all = append(all, w)
			continue
		}
		i := slices.IndexFunc(sections["lists"], func(e entry) bool { return e.head[0] == name })
		if i < 0 {
			panic("words.txt has no list " + name)
		}
		all = append(all, expand(sections["lists"][i].words)...)
	}
	return all
}

// Set is a list of words, each as Plain spells it.
type Set map[string]bool

// List returns the list of this name in words.txt. It panics if there is none.
func List(name string) Set {
	set := Set{}
	for _, w := range expand([]string{"@" + name}) {
		set[w] = true
	}
	return set
}

// Has reports whether a text, however it is typed, is one of the words.
func (s Set) Has(text string) bool { return s[Plain(text)] }

// Any reports whether one of these words is in the set.
func (s Set) Any(words []string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return s[w] })
}
