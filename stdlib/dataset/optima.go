package dataset

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/stdlib/dataset/internal/library"
)

// tablesFor returns the optima that may apply in a folder: its own tables, then
// PACE's for its track, which has no sizes to tell it by, then SteinLib's.
func (l *loader) tablesFor(dir string) ([]*optima.File, error) {
	if tables, ok := l.beside[dir]; ok {
		return tables, nil
	}
	var paths []string
	for _, file := range library.Files(dir) {
		if isTable(file) {
			paths = append(paths, filepath.Join(dir, file))
		}
	}
	parent := filepath.Dir(dir)
	paths = append(paths, filepath.Join(parent, strings.ToLower(filepath.Base(dir))+".csv"), filepath.Join(parent, library.SteinLib+".csv"))
	if name := strings.ToLower(filepath.Base(parent)); name != library.SteinLib {
		paths = append(paths, filepath.Join(parent, name+".csv"))
	}
	var tables []*optima.File
	for _, path := range append(paths, l.library.Tables...) {
		table, err := l.table(path)
		if err != nil {
			return nil, err
		}
		if table != nil {
			tables = append(tables, table)
		}
	}
	l.beside[dir] = tables
	return tables, nil
}

func isTable(path string) bool {
	return format.Extension(path) == ".csv" || format.Extension(path) == ".tsv"
}

// table looks at a file once. It is nil if that is no table of optima.
func (l *loader) table(path string) (*optima.File, error) {
	if file, ok := l.tables[path]; ok || !isTable(path) {
		return file, nil
	}
	var file *optima.File
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		dir := filepath.Dir(path)
		if l.names[dir] == nil {
			l.names[dir] = instanceNames(dir)
		}
		candidate := &optima.File{Path: path, Instances: l.names[dir]}
		switch _, err := candidate.Table(l.ctx); {
		case err == nil:
			file = candidate
		case !errors.Is(err, optima.ErrNoHeader):
			return nil, err
		case strings.HasPrefix(strings.ToLower(filepath.Base(path)), "optim"):
			l.once(report.Warnf, "%s is not used: %v", path, err)
		}
	}
	l.tables[path] = file
	return file, nil
}
