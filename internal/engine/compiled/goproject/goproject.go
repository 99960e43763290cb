// Package goproject reads a user's go.work, go.mod and vendor folder as the go command
// does, so that cells and compiled stages mean the same code by an import path.
package goproject

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"
)

// DefaultGoVersion is the language of a module without a go line.
const DefaultGoVersion = "1.16"

// Project is a module, or a workspace of several.
type Project struct {
	File     string // the go.mod or go.work
	Members  []Member
	Requires map[string]string  // the highest version that a member asks for, of each other module
	Replaces []*modfile.Replace // a later one wins; folders are absolute
	Vendor   *Vendor            // nil if there is none in force
}

// Member is a module whose source is the user's.
type Member struct {
	Path, Dir string
	File      *modfile.File
}

func findAbove(dir, name string) string {
	dir, err := filepath.Abs(dir)
	for below := ""; err == nil && dir != below; dir, below = filepath.Dir(dir), dir {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && !info.IsDir() {
			return filepath.Join(dir, name)
		}
	}
	return ""
}

// GoMod returns the go.mod of the module that a folder is in, or "".
func GoMod(dir string) string { return findAbove(dir, "go.mod") }

// InForce returns the files through which a folder's imports are found, in order:
// its go.work, and its go.mod unless the workspace uses that.
func InForce(dir string) (files []string) {
	work, goMod := os.Getenv("GOWORK"), GoMod(dir)
	if work == "" || work == "auto" {
		work = findAbove(dir, "go.work")
	}
	if work != "" && work != "off" {
		files = append(files, work)
		if p, err := Open(work); err == nil && slices.ContainsFunc(p.Members, func(m Member) bool { return m.Dir == filepath.Dir(goMod) }) {
			return files
		}
	}
	if goMod != "" {
		files = append(files, goMod)
	}
	return files
}

// Of returns the go.work that uses a folder's module, or else the module's go.mod, or "".
func Of(dir string) string {
	if files := InForce(dir); files != nil {
		return files[len(files)-1]
	}
	return ""
}

// ReadMember reads a go.mod.
func ReadMember(goMod string) (Member, error) {
	content, err := os.ReadFile(goMod)
	if err != nil {
		return Member{}, err
	}
	file, err := modfile.Parse(goMod, content, nil)
	if err != nil { // a later Go may have more directives
		file, err = modfile.ParseLax(goMod, content, nil)
	}
	return Member{modfile.ModulePath(content), filepath.Dir(goMod), file}, err
}

// GoVersion returns the module's go line.
func (m Member) GoVersion() string {
	if m.File.Go == nil {
		return DefaultGoVersion
	}
	return m.File.Go.Version
}

// Open reads a go.mod, or a go.work and the modules that it uses.
func Open(file string) (*Project, error) {
	p, goMods, work := &Project{File: file, Requires: map[string]string{}}, []string{file}, new(modfile.WorkFile)
	if p.IsWorkspace() {
		content, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		if work, err = modfile.ParseWork(file, content, nil); err != nil {
			return nil, err
		}
		goMods = nil
		for _, use := range work.Use {
			goMods = append(goMods, filepath.Join(absolute(p.Dir(), use.Path), "go.mod"))
		}
	}
	for _, goMod := range goMods {
		member, err := ReadMember(goMod)
		if err != nil && p.IsWorkspace() {
			return nil, fmt.Errorf("%s uses a module that cannot be read: %w", file, err)
		} else if err != nil {
			return nil, err
		}
		for _, r := range member.File.Require {
			if semver.Compare(r.Mod.Version, p.Requires[r.Mod.Path]) > 0 {
				p.Requires[r.Mod.Path] = r.Mod.Version
			}
		}
		p.Members = append(p.Members, member)
		p.addReplaces(member.Dir, member.File.Replace)
	}
	p.addReplaces(p.Dir(), work.Replace)
	slices.SortStableFunc(p.Members, func(a, b Member) int { return cmp.Compare(len(b.Path), len(a.Path)) }) // one inside another comes first
	for _, member := range p.Members {
		delete(p.Requires, member.Path)
	}
	p.Vendor = p.ReadVendor(filepath.Join(p.Dir(), "vendor"))
	return p, nil
}

// addReplaces adds those of one file, in which one for a version beats one for all.
func (p *Project) addReplaces(dir string, replaces []*modfile.Replace) {
	slices.SortStableFunc(replaces, func(a, b *modfile.Replace) int { return cmp.Compare(a.Old.Version, b.Old.Version) })
	for _, r := range replaces {
		if r.New.Version == "" {
			r.New.Path = absolute(dir, r.New.Path)
		}
		p.Replaces = append(p.Replaces, r)
	}
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

// IsWorkspace reports whether the project has a go.work.
func (p *Project) IsWorkspace() bool { return filepath.Base(p.File) != "go.mod" }

// Dir returns the folder of the project's file.
func (p *Project) Dir() string { return filepath.Dir(p.File) }

// SumFiles returns the files that may have checksums of modules.
func (p *Project) SumFiles() (files []string) {
	if p.IsWorkspace() {
		files = append(files, p.File+".sum")
	}
	for _, member := range p.Members {
		files = append(files, filepath.Join(member.Dir, "go.sum"))
	}
	return files
}

// Provides reports whether a package's path lies under a module's.
func Provides(module, path string) bool { return strings.HasPrefix(path+"/", module+"/") }
