package gocell

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/library"
)

// location is where a package's source is.
type location struct {
	dir        string
	importPath string // as the go command spells it; empty for a folder that was imported as one
	project    string // the go.work or go.mod through which importPath was found
	published  bool   // it is in none of that project's own modules
	goVersion  string // of its module, if it is in one
}

// modules finds packages by their import paths.
type modules struct {
	progress io.Writer
	listed   map[inProject]location // as the go command last said
}

type inProject struct{ project, path string }

// ownFolder returns the location of a folder of the user's.
func ownFolder(dir, importPath, project string) (location, error) {
	found := location{dir: dir, importPath: importPath, project: project}
	if goMod := goproject.GoMod(dir); goMod != "" {
		member, err := goproject.ReadMember(goMod)
		if err != nil {
			return location{}, err
		}
		found.goVersion = member.GoVersion()
	}
	return found, nil
}

// locate resolves a relative or absolute path, or one that a go.work or go.mod provides.
func (m *modules) locate(i importing, path string, importer location) (location, error) {
	if filepath.IsAbs(path) {
		return ownFolder(filepath.Clean(path), "", "")
	} else if build.IsLocalImport(path) {
		dir, err := filepath.Abs(filepath.Join(importer.dir, path))
		if err != nil {
			return location{}, err
		}
		return ownFolder(dir, "", "")
	} else if strings.HasPrefix(path, module) && strings.Contains(path, "/internal/") {
		return location{}, errors.New("it is internal to Steinerbook")
	}
	projects := []string{importer.project}
	if importer.project == "" { // a folder from elsewhere may be in a module of its own
		projects = goproject.InForce(importer.dir)
	}
	for _, project := range slices.Concat(projects, i.projects) {
		if found, err := m.inProject(i, project, path, importer.published); found.dir != "" || err != nil {
			return found, err
		}
	}
	first, _, _ := strings.Cut(path, "/")
	switch hint := spelling.Hint(path, library.Paths()); {
	case isFolder(filepath.Join(importer.dir, path)):
		return location{}, fmt.Errorf("write %q for the folder", "./"+path)
	case implicit()[path] != "":
		return location{}, fmt.Errorf("its path is %q", implicit()[path])
	case !strings.Contains(first, ".") || strings.HasPrefix(path, module):
		return location{}, errors.New("no such package is built in" + hint)
	}
	return location{}, fmt.Errorf("it is not built in, and no go.mod here requires it: run %%get %s in a notebook, or go get %[1]s in this folder", path)
}

// inProject looks in a project's own modules, in its vendor folder, and in what it requires, perhaps indirectly.
func (m *modules) inProject(i importing, file, path string, indirect bool) (location, error) {
	p, err := goproject.Open(file)
	if err != nil {
		return location{}, err
	}
	required := slices.ContainsFunc(slices.Collect(maps.Keys(p.Requires)), func(module string) bool { return goproject.Provides(module, path) })
	absent := ""
	for _, member := range p.Members {
		if dir := filepath.Join(member.Dir, strings.TrimPrefix(path, member.Path)); !goproject.Provides(member.Path, path) {
			continue
		} else if isFolder(dir) && filepath.Dir(goproject.GoMod(dir)) == member.Dir {
			return ownFolder(dir, path, file)
		} else if !required {
			absent = cmp.Or(absent, dir)
		}
	}
	if found, err := inVendor(p, path); found.dir != "" || err != nil {
		return found, err
	}
	switch key := (inProject{file, path}); {
	case absent != "":
		return ownFolder(absent, path, file)
	case !required && !indirect:
		return location{}, nil
	case i.listed[key] || i.ctx == nil && isFolder(m.listed[key].dir):
		return m.listed[key], nil
	case i.ctx == nil:
		return location{}, errors.New("run the import first")
	case p.Vendor == nil || p.Vendor.ByHand:
		err := m.list(i, p, path)
		return m.listed[key], err
	}
	err = undoOnFailure(p, func() error {
		if err := m.list(i, p, path); err != nil {
			return err
		}
		return updateVendor(i.ctx, m.progress, file, []string{path})
	})
	if err == nil {
		p, err = goproject.Open(file)
	}
	if err != nil {
		return location{}, err
	}
	return inVendor(p, path)
}

func inVendor(p *goproject.Project, path string) (location, error) {
	if p.Vendor == nil {
		return location{}, nil
	}
	dir := filepath.Join(p.Vendor.Dir, path)
	entries, _ := os.ReadDir(dir) // the folder may be there only for the packages under it
	if !slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return strings.HasSuffix(entry.Name(), ".go") }) {
		return location{}, nil
	}
	vendored := p.Vendor.ModuleOf(path)
	return location{dir, path, p.File, true, vendored.GoVersion}, p.CheckVendored(vendored)
}

// list asks the go command where a package and those under it are. It downloads what is missing, and notes that in the project's files.
func (m *modules) list(i importing, p *goproject.Project, path string) error {
	mode := "-mod=mod"
	if p.IsWorkspace() { // which allows no other, and keeps checksums in go.work.sum
		mode = "-mod=readonly"
	}
	out, err := goCommand(i.ctx, p, p.Dir(), m.progress, "list", mode, "-e", "-deps", "-json=ImportPath,Dir,Module,Error", "--", path)
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var pkg struct {
			ImportPath, Dir string
			Module          *struct{ GoVersion string }
			Error           *struct{ Err string }
		}
		if err := decoder.Decode(&pkg); err != nil {
			return err
		}
		key := inProject{p.File, pkg.ImportPath}
		if delete(m.listed, key); pkg.Dir != "" && pkg.Module != nil {
			m.listed[key], i.listed[key] = location{pkg.Dir, pkg.ImportPath, p.File, true, cmp.Or(pkg.Module.GoVersion, goproject.DefaultGoVersion)}, true
		} else if pkg.ImportPath == path && pkg.Error != nil {
			return errors.New(pkg.Error.Err)
		}
	}
	return nil
}
