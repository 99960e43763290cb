package compiled

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"
	gomodule "golang.org/x/mod/module"

	"github.com/steinerbook/steinerbook/internal/engine/compiled/goproject"
)

// builtInModules are the versions of the gonum modules that cells have built in.
var builtInModules = sync.OnceValue(func() map[string]string {
	versions := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dependency := range info.Deps {
			if strings.HasPrefix(dependency.Path, "gonum.org/") {
				versions[dependency.Path] = dependency.Version
			}
		}
	}
	return versions
})

// overlayFile shows the go command a go.mod in each vendored module, which has none of its own.
const overlayFile = "overlay.json"

// moduleFiles returns the go.mod, go.sum and overlay of a stage, which finds our module in the folder ours.
func moduleFiles(s *Source, ours string) (map[string]string, error) {
	file, files, overlay := new(modfile.File), map[string]string{}, map[string]string{}
	_ = file.AddModuleStmt(Module) // these edits fail only for malformed versions
	_ = file.AddGoStmt(goVersion)
	if s.Modules && s.Project != "" {
		project, err := goproject.Open(s.Project)
		if err != nil {
			return nil, err
		}
		addRequirements(file, project)
		for _, path := range project.SumFiles() {
			sums, _ := os.ReadFile(path) // go adds those that are missing
			files["go.sum"] += string(sums) + "\n"
		}
		for i, m := range cmp.Or(project.Vendor, new(goproject.Vendor)).Modules {
			if err := project.CheckVendored(m); err != nil && m.Packages != nil {
				return nil, err
			}
			dir, goMod := filepath.Join(project.Vendor.Dir, m.Path), fmt.Sprintf("vendored/%d.mod", i)
			overlay[filepath.Join(dir, "go.mod")], files[goMod] = goMod, "module "+m.Path+"\n\ngo "+cmp.Or(m.GoVersion, goVersion)+"\n"
			_ = file.AddRequire(m.Path, m.Version)
			_ = file.AddReplace(m.Path, "", dir, "")
		}
		for _, member := range project.Members {
			if member.Path != "" {
				replaceByFolder(file, member.Path, member.Dir)
			}
		}
	}
	const gonum = "gonum.org/v1/gonum"
	required := slices.ContainsFunc(file.Require, func(r *modfile.Require) bool { return r.Mod.Path == gonum })
	if built := builtInModules()[gonum]; s.Modules && !required && built != "" && importsFrom(s, gonum) {
		_ = file.AddRequire(gonum, built)
	}
	replaceByFolder(file, ourModule, ours)
	file.Cleanup()
	replaced, err := json.Marshal(map[string]map[string]string{"Replace": overlay})
	files["go.mod"], files[overlayFile] = string(modfile.Format(file.Syntax)), string(replaced)
	return files, err
}

func importsFrom(s *Source, module string) bool {
	for _, text := range s.Files {
		if strings.Contains(text, `"`+module+"/") {
			return true
		}
	}
	return false
}

// addRequirements gives file what the user's project requires, excludes and replaces.
func addRequirements(file *modfile.File, project *goproject.Project) {
	for _, member := range project.Members {
		if version.Compare("go"+member.GoVersion(), "go"+file.Go.Version) > 0 {
			_ = file.AddGoStmt(member.GoVersion())
		}
		for _, e := range member.File.Exclude {
			_ = file.AddExclude(e.Mod.Path, e.Mod.Version)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(project.Requires)) {
		_ = file.AddRequire(path, project.Requires[path])
	}
	for _, r := range project.Replaces {
		_ = file.AddReplace(r.Old.Path, r.Old.Version, r.New.Path, r.New.Version)
	}
}

func replaceByFolder(file *modfile.File, path, dir string) {
	_, suffix, _ := gomodule.SplitPathVersion(path)
	_ = file.AddRequire(path, cmp.Or(gomodule.PathMajorPrefix(suffix), "v0")+".0.0")
	_ = file.AddReplace(path, "", dir, "")
}

// modulesDigest covers the packages of other modules that the stage in dir
// imports: by their version, or by their files and their go line if they are in a folder.
func (t *toolchain) modulesDigest(ctx context.Context, dir string, elsewhere map[string]string) (string, error) {
	out, err := t.command(ctx, dir, "list", "-mod=mod", "-overlay="+overlayFile, "-deps",
		"-json=ImportPath,Dir,Module,GoFiles,CgoFiles,CFiles,CXXFiles,MFiles,FFiles,HFiles,SFiles,SysoFiles,EmbedFiles").Output()
	if err != nil {
		return "", fmt.Errorf("a module that it imports is not on this machine, and %%get would fetch it: %w", withStderr(err))
	}
	type listedModule struct {
		Path, Version, GoVersion string
		Replace                  *listedModule
	}
	var parts []string
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p struct {
			ImportPath, Dir                                                                            string
			Module                                                                                     *listedModule
			GoFiles, CgoFiles, CFiles, CXXFiles, MFiles, FFiles, HFiles, SFiles, SysoFiles, EmbedFiles []string
		}
		if err := decoder.Decode(&p); err != nil {
			return "", err
		}
		if p.Module == nil || p.Module.Path == Module || p.Module.Path == ourModule {
			continue
		}
		if want, ok := elsewhere[p.ImportPath]; ok && want != p.Dir {
			return "", fmt.Errorf("cells import %s from %s, but the go.mod of its other packages gives %s", p.ImportPath, want, p.Dir)
		}
		if from := cmp.Or(p.Module.Replace, p.Module); from.Version != "" {
			parts = append(parts, p.ImportPath, from.Path, from.Version)
			continue
		}
		for _, name := range slices.Concat(p.GoFiles, p.CgoFiles, p.CFiles, p.CXXFiles, p.MFiles, p.FFiles, p.HFiles, p.SFiles, p.SysoFiles, p.EmbedFiles) {
			content, err := os.ReadFile(filepath.Join(p.Dir, name))
			if err != nil {
				return "", fmt.Errorf("package %s: %w", p.ImportPath, err)
			}
			parts = append(parts, p.ImportPath, p.Module.GoVersion, name, string(content))
		}
	}
	return digest(parts...), nil
}
