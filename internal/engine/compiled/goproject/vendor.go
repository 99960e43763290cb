package goproject

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// Vendor is a vendor folder.
type Vendor struct {
	Dir     string
	ByHand  bool       // it has no modules.txt, so its modules are the required ones that have a folder
	Modules []Vendored // sorted, so one inside another comes later
}

// Vendored is a module of a vendor folder, which may have none of its packages.
type Vendored struct {
	Path, Version string
	Replacement   module.Version // a folder is absolute
	GoVersion     string         // empty if the folder was made by hand
	Packages      []string
}

// ReadVendor returns the vendor folder at dir, or nil if there is none or the go command would pass it over.
func (p *Project) ReadVendor(dir string) *Vendor {
	list, err := os.ReadFile(filepath.Join(dir, "modules.txt"))
	if _, missing := os.Stat(dir); missing != nil || strings.HasPrefix(string(list), "## workspace") != p.IsWorkspace() {
		return nil
	}
	v := &Vendor{Dir: dir, ByHand: err != nil}
	for _, path := range slices.Sorted(maps.Keys(p.Requires)) {
		if _, err := os.Stat(filepath.Join(dir, path)); err == nil && v.ByHand {
			v.Modules = append(v.Modules, Vendored{Path: path, Version: p.Requires[path], Replacement: p.replacement(path, p.Requires[path])})
		}
	}
	current := new(Vendored)
	for line := range strings.Lines(string(list)) {
		switch words := strings.Fields(strings.ReplaceAll(line, ";", " ")); {
		case len(words) == 1:
			current.Packages = append(current.Packages, words[0])
		case len(words) < 3:
		case words[0] == "##":
			if i := slices.Index(words[:len(words)-1], "go"); i >= 0 {
				current.GoVersion = words[i+1]
			}
		case words[0] == "#" && semver.IsValid(words[2]):
			v.Modules = append(v.Modules, Vendored{Path: words[1], Version: words[2], GoVersion: DefaultGoVersion})
			current = &v.Modules[len(v.Modules)-1]
			if _, by, ok := strings.Cut(strings.TrimSpace(line), " => "); ok && len(words) == 6 && semver.IsValid(words[5]) {
				current.Replacement = module.Version{Path: words[4], Version: words[5]}
			} else if ok {
				current.Replacement.Path = absolute(p.Dir(), by)
			}
		}
	}
	// A replacement, or a requirement that another member's overrides, is listed too, without packages.
	slices.SortStableFunc(v.Modules, func(a, b Vendored) int { return strings.Compare(a.Path, b.Path) })
	listed := v.Modules
	v.Modules = nil
	for _, m := range listed {
		if last := len(v.Modules) - 1; last < 0 || v.Modules[last].Path != m.Path {
			v.Modules = append(v.Modules, m)
		} else if m.Packages != nil || v.Modules[last].Packages == nil && m.Version == p.Requires[m.Path] {
			v.Modules[last] = m
		}
	}
	return v
}

// ModuleOf returns the module that a package or a file of the folder belongs to. Its Path is empty if there is none.
func (v *Vendor) ModuleOf(path string) (found Vendored) {
	for _, m := range v.Modules {
		if slices.Contains(m.Packages, path) {
			return m
		} else if Provides(m.Path, path) {
			found = m
		}
	}
	return found
}

func (p *Project) replacement(path, version string) (by module.Version) {
	for _, r := range p.Replaces {
		if r.Old.Path == path && (r.Old.Version == "" || r.Old.Version == version) {
			by = r.New
		}
	}
	return by
}

// CheckVendored returns an error if the project asks for other code than the vendor folder has of a module.
func (p *Project) CheckVendored(m Vendored) error {
	describe := func(version string, by module.Version) string {
		return strings.TrimSuffix(m.Path+" "+version+" => "+by.String(), " => ")
	}
	version := m.Version
	// In a workspace, what one member's modules require can raise what another asks for.
	if required := p.Requires[m.Path]; required != "" && (!p.IsWorkspace() || semver.Compare(required, version) > 0) {
		version = required
	}
	if want, have := describe(version, p.replacement(m.Path, version)), describe(m.Version, m.Replacement); want != have {
		return fmt.Errorf("%s asks for %s, but the vendor folder has %s: %%get %s@%s brings it up to date", p.File, want, have, m.Path, version)
	}
	return nil
}
