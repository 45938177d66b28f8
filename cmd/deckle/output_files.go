package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deckle/deckle/internal/report"
)

// outputFile is a document that a flag asks for. An empty path asks for
// nothing, and "-" is standard output.
type outputFile struct {
	flag, path, what string
	render           func(io.Writer) error
}

type outputFiles []outputFile

func (files outputFiles) takeStdout() bool {
	return slices.ContainsFunc(files, func(f outputFile) bool { return f.path == "-" })
}

// inputPaths lists what a command may read: its arguments, and the values of the flags that can name a file.
func inputPaths(cmd *cobra.Command, args []string) []string {
	paths := slices.Clone(args)
	for _, name := range []string{"machine", "stock", "after"} {
		flag := cmd.Flags().Lookup(name)
		if flag == nil {
			continue
		}
		if list, repeats := flag.Value.(interface{ GetSlice() []string }); repeats {
			paths = append(paths, list.GetSlice()...)
		} else {
			paths = append(paths, flag.Value.String())
		}
	}
	return paths
}

// check refuses, before any work is done, a path that cannot be written or
// that would destroy an input or another output.
func (files outputFiles) check(inputs []string) error {
	for i, f := range files {
		if f.path == "" {
			continue
		}
		same := func(other string) bool { return sameFile(f.path, other) }
		problem := ""
		switch {
		case slices.ContainsFunc(files[:i], func(g outputFile) bool { return same(g.path) }):
			problem = "another flag writes there too"
		case f.path == "-":
		case f.path[0] == '-':
			problem = "that looks like a flag; give a file name"
		case isFolder(f.path):
			problem = "that is a folder; give a file name"
		case !isFolder(filepath.Dir(f.path)):
			problem = fmt.Sprintf("the folder %s does not exist", filepath.Dir(f.path))
		case slices.ContainsFunc(inputs, func(input string) bool { return exists(input) && same(input) }):
			problem = "that would overwrite the input; give another name"
		}
		if problem != "" {
			return badInput(fmt.Errorf("--%s %s: %s", f.flag, f.path, problem))
		}
	}
	return nil
}

func (files outputFiles) save(cmd *cobra.Command) error {
	for _, f := range files {
		if err := f.save(cmd); err != nil {
			return fmt.Errorf("write the %s: %w", f.what, err)
		}
	}
	return nil
}

func (f outputFile) save(cmd *cobra.Command) error {
	switch f.path {
	case "":
		return nil
	case "-":
		return f.render(cmd.OutOrStdout())
	}
	file, err := os.Create(f.path)
	if err != nil {
		return err
	}
	if err := errors.Join(f.render(file), file.Close()); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "The %s is in %s\n", f.what, report.Plain(f.path))
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(first, second)
	}
	return filepath.Clean(a) == filepath.Clean(b)
}
