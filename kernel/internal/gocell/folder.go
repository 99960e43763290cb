package gocell

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/types"
	"go/version"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/lower"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell/internal/machine"
)

// sourcePackage is a package that is interpreted.
type sourcePackage struct {
	location
	sources map[string]string // by file name
	digest  string            // of its files
	imports []*types.Package
	files   []*ast.File
	info    *types.Info
	code    *ssa.Package
	edited  bool // it takes the place of an earlier version
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// listFiles picks a package's files: those in plain Go if it has any, and otherwise those for cgo.
func listFiles(folder string) (listed *build.Package, unsupported string, err error) {
	if !isFolder(folder) {
		return nil, "", fmt.Errorf("there is no folder %s", folder)
	}
	context := build.Default
	context.CgoEnabled, context.BuildTags = false, []string{"purego", "noasm", "safe"}
	if listed, err = context.ImportDir(folder, 0); len(listed.EmbedPatterns) > 0 {
		unsupported = "it embeds files"
	}
	context.CgoEnabled = true
	// A file that is only for builds without cgo shows that the package works in those.
	withC, errWithC := context.ImportDir(folder, 0)
	if errWithC == nil && len(withC.CgoFiles) > 0 && slices.Equal(withC.GoFiles, listed.GoFiles) {
		withC.GoFiles = append(withC.GoFiles, withC.CgoFiles...)
		return withC, "it calls C", nil
	}
	return listed, unsupported, err
}

// loadFolder reads a package, and checks it again if it or a package that it imports has changed.
func (p *packages) loadFolder(i importing, found location) error {
	listed, unsupported, err := listFiles(found.dir)
	if err != nil {
		return err
	}
	if listed.Name == "main" {
		return errors.New("it is a program, not a package: use steinerbook run")
	}
	next := &sourcePackage{location: found, sources: map[string]string{}}
	imported := map[string]*types.Package{}
	for _, path := range listed.Imports {
		if path == "C" || path == "plugin" {
			unsupported = cmp.Or(unsupported, "it imports "+path)
		} else if imported[path], err = p.loadFrom(i, path, found); err != nil {
			return err
		}
		next.imports = append(next.imports, imported[path])
	}
	digest := sha256.New()
	for _, name := range listed.GoFiles {
		content, err := os.ReadFile(filepath.Join(found.dir, name))
		if err != nil {
			return err
		}
		next.sources[filepath.Join(found.dir, name)] = string(content)
		fmt.Fprintf(digest, "%q %d\n%s", name, len(content), content)
	}
	fmt.Fprintln(digest, found.goVersion)
	next.digest = string(digest.Sum(nil))
	previous := p.folders[found.dir]
	if previous != nil && previous.digest == next.digest && slices.Equal(previous.imports, next.imports) {
		if found.importPath != "" {
			previous.location = found // it may have joined or left a workspace
		}
		return nil
	}
	importer := func(path string) (*types.Package, error) {
		if imported[path] == nil {
			return nil, errors.ErrUnsupported
		}
		return imported[path], nil
	}
	if unsupported == "" {
		// A published package compiles, so the fault lies in how built-in packages are presented to it.
		if err := p.check(next, importer); err != nil && !found.published {
			return err
		} else if err != nil {
			unsupported = err.Error()
		}
	}
	if unsupported != "" {
		if err := p.declareOnly(next, importer, unsupported); err != nil {
			return err
		}
	}
	next.edited = previous != nil
	p.loaded[found.dir], p.folders[found.dir] = next.code.Pkg, next
	p.uninitialized = append(slices.DeleteFunc(slices.Clone(p.uninitialized), func(other *sourcePackage) bool { return other == previous }), next)
	return nil
}

func (p *packages) parse(s *sourcePackage) error {
	s.files, s.info = nil, newInfo()
	for _, name := range sortedKeys(s.sources) {
		p.sources[name] = s.sources[name]
		file, err := parser.ParseFile(p.files, name, s.sources[name], parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		s.files = append(s.files, file)
	}
	return nil
}

func (p *packages) check(s *sourcePackage, importer importerFunc) error {
	if err := p.parse(s); err != nil {
		return err
	}
	config := types.Config{Importer: importer}
	pkg, err := config.Check(s.dir, p.files, s.files, s.info)
	if err != nil {
		return err
	}
	for _, file := range s.files {
		s.info.FileVersions[file] = language(cmp.Or(file.GoVersion, "go"+s.goVersion))
	}
	s.code = lower.Build(p.lowerer.Program, pkg, s.files, s.info)
	return nil
}

// language returns the version of Go whose meaning code for a version has, or "" for that of cells. Before
// Go 1.22 the rounds of a loop shared its variables. Nothing else has changed its meaning, so newer features are let pass.
func language(written string) string {
	if version.IsValid(written) && version.Compare(written, "go1.22") < 0 {
		return "go1.21"
	}
	return ""
}

// declareOnly gives a package that cannot be interpreted its names and types, so that a stage can be written against it.
func (p *packages) declareOnly(s *sourcePackage, importer importerFunc, why string) error {
	if err := p.parse(s); err != nil {
		return err
	}
	config := types.Config{Importer: importer, IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}}
	pkg, _ := config.Check(s.dir, p.files, s.files, s.info) // the Go compiler will report what is wrong
	s.code = p.lowerer.Program.CreatePackage(pkg, nil, nil, false)
	p.lowerer.Package(pkg).Unsupported.Store(&machine.Unsupported{What: s.title(), Why: why})
	return nil
}

func (s *sourcePackage) title() string { return "package " + cmp.Or(s.importPath, s.code.Pkg.Name()) }
