package compiled

import (
	"embed"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/steinerbook/steinerbook/solver"
)

// goVersion is that of the language in cells.
const goVersion = "1.26.0"

//go:embed worker/*.go snapshot/*.go
var workerFiles embed.FS

// module is the files of a Go module, by their path in it.
type module struct {
	files  map[string]string
	digest string
}

func newModule(files map[string]string) module {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		parts = append(parts, name, files[name])
	}
	return module{files, digest(parts...)}
}

// embedded is the part of our own module that stages are built against.
var embedded = sync.OnceValue(func() module {
	files := map[string]string{"go.mod": "module " + ourModule + "\n\ngo " + goVersion + "\n"}
	for dir, tree := range map[string]embed.FS{"solver": solver.Source, "internal/engine/compiled": workerFiles} {
		_ = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, _ error) error { // embedded files cannot fail
			if !entry.IsDir() && !isForTests(name) && path.Join(dir, name) != "solver/embed.go" {
				content, _ := tree.ReadFile(name)
				files[path.Join(dir, name)] = string(content)
			}
			return nil
		})
	}
	return newModule(files)
})

func isForTests(name string) bool {
	return strings.HasSuffix(name, "_test.go") || strings.Contains(name, "/testdata/")
}

// write puts the module in a new folder under parent, whose name starts with prefix.
func (m module) write(parent, prefix string) (string, error) {
	dir, err := os.MkdirTemp(parent, prefix)
	for name, content := range m.files {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err == nil {
			err = os.MkdirAll(filepath.Dir(file), 0o777)
		}
		if err == nil {
			err = os.WriteFile(file, []byte(content), 0o666)
		}
	}
	if err != nil && dir != "" {
		_ = os.RemoveAll(dir)
	}
	return dir, err
}

// isIn reports whether dir has all of the module. A cleaner of caches may have taken some files.
func (m module) isIn(dir string) bool {
	for name, content := range m.files {
		if info, err := os.Stat(filepath.Join(dir, filepath.FromSlash(name))); err != nil || info.Size() != int64(len(content)) {
			return false
		}
	}
	return true
}

// unpack returns a folder under parent with the module. It is the same each
// time, since Go's build cache knows a package by its folder too.
func (m module) unpack(parent string) (string, error) {
	dir := filepath.Join(parent, "solver-"+m.digest)
	if m.isIn(dir) {
		return dir, touch(dir)
	}
	written, err := m.write(parent, "unpack-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(written) }()
	if os.Rename(written, dir) == nil || m.isIn(dir) { // another process may have been quicker
		return dir, nil
	}
	if err := os.RemoveAll(dir); err != nil {
		return "", err
	}
	return dir, os.Rename(written, dir)
}
