// Package cases reads benchmark cases: batches, with the best profit known for each.
package cases

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/deckle/deckle/trim"
)

// Case is one batch of a benchmark.
type Case struct {
	Set, Name string // the folder's name, and the file's without .json
	Batch     *trim.Batch
	Known
}

// Known is what expected.csv says of a case.
type Known struct {
	Best   *trim.Decimal // some plan earns this; nil if none is known
	Proven bool          // no plan earns more
}

// Load reads one batch file, or all those of a folder, in the order of their names.
func Load(path string) ([]Case, error) {
	dir, files, err := list(path)
	if err != nil {
		return nil, err
	}
	known, err := readExpected(filepath.Join(dir, "expected.csv"))
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	all := make([]Case, len(files))
	for i, file := range files {
		name := strings.TrimSuffix(file, filepath.Ext(file))
		batch, err := readBatch(filepath.Join(dir, file))
		if err != nil {
			return nil, err
		}
		batch.ID = cmp.Or(batch.ID, name)
		all[i] = Case{filepath.Base(absolute), name, batch, known[name]}
	}
	slices.SortFunc(all, func(a, b Case) int { return cmp.Compare(a.Name, b.Name) })
	return all, nil
}

func list(path string) (dir string, files []string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", nil, err
	}
	if !info.IsDir() {
		return filepath.Dir(path), []string{filepath.Base(path)}, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return "", nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		isHidden := name[0] == '.'
		isJSON := strings.EqualFold(filepath.Ext(name), ".json")
		if isJSON && !isHidden && !entry.IsDir() {
			files = append(files, name)
		}
	}
	if len(files) == 0 {
		return "", nil, fmt.Errorf("%s holds no .json batch; name the folders that do, as subfolders are not searched", path)
	}
	return path, files, nil
}

func readBatch(path string) (*trim.Batch, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	batch, err := trim.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return batch, nil
}

// Select reads every path, and keeps the cases whose names match a regular expression.
func Select(paths []string, pattern string) ([]Case, error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	var selected []Case
	for _, path := range paths {
		all, err := Load(path)
		if err != nil {
			return nil, err
		}
		selected = append(selected, slices.DeleteFunc(all, func(c Case) bool { return !wanted.MatchString(c.Name) })...)
	}
	if len(selected) == 0 {
		return nil, fmt.Errorf("no case's name matches %q", pattern)
	}
	return selected, nil
}
