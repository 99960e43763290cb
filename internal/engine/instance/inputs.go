package instance

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// Inputs returns the files that entries are read from, with their tables and optima.
func Inputs(entries []Entry) (paths []string) {
	seen := map[string]bool{"": true}
	add := func(path string) {
		if !seen[path] {
			seen[path], paths = true, append(paths, path)
		}
	}
	for _, e := range entries {
		add(e.source.Path)
		for _, side := range e.source.SideFiles() {
			add(*side.Path)
		}
		records, _ := e.source.Optima.Records(context.Background())
		for _, r := range records {
			add(r.Where[:max(0, strings.LastIndex(r.Where, ":"))])
		}
	}
	return paths
}

// CheckNoInput returns an error if one of the paths is one of the inputs, by whatever name or link.
func CheckNoInput(inputs []string, paths ...string) error {
	var bySize map[int64][]os.FileInfo
	for _, path := range paths {
		target, err := os.Stat(settings.ExpandHome(path))
		if err != nil || !target.Mode().IsRegular() {
			continue
		}
		if bySize == nil {
			bySize = map[int64][]os.FileInfo{}
			for _, input := range inputs {
				if info, err := os.Stat(input); err == nil {
					bySize[info.Size()] = append(bySize[info.Size()], info)
				}
			}
		}
		for _, input := range bySize[target.Size()] {
			if os.SameFile(input, target) {
				return fmt.Errorf("%s is kept as it is, since what you save was loaded from it: save under another name", path)
			}
		}
	}
	return nil
}
