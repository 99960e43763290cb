// Command generate writes the files of package symbols into the current folder, the
// comments that godoc embeds, and what Yaegi's tables lack of the standard library.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/steinerbook/steinerbook/internal/base/godoc"
)

const module = "github.com/steinerbook/steinerbook/"

var patterns = []string{
	module + "solver/...",
	module + "stdlib/...",
	"gonum.org/v1/gonum/mat",
	"gonum.org/v1/gonum/blas", // these four have types that mat takes, so a copy from source would not fit
	"gonum.org/v1/gonum/blas/blas64",
	"gonum.org/v1/gonum/blas/cblas128",
	"gonum.org/v1/gonum/lapack",
	"gonum.org/v1/gonum/lapack/lapack64", // and this is too slow to interpret
	"gonum.org/v1/gonum/stat",
	"gonum.org/v1/gonum/stat/distuv",
	"gonum.org/v1/gonum/floats",
	"gonum.org/v1/plot",
	"gonum.org/v1/plot/font",
	"gonum.org/v1/plot/palette",
	"gonum.org/v1/plot/plotter",
	"gonum.org/v1/plot/plotutil",
	"gonum.org/v1/plot/text",
	"gonum.org/v1/plot/vg",
	"gonum.org/v1/plot/vg/draw",
	"gonum.org/v1/plot/vg/vgimg",
	"gonum.org/v1/plot/vg/vgsvg",
}

// notForCells are the packages that the patterns match and that cells have no use for.
var notForCells = []string{"solver", "solver/random", "stdlib/symbols"}

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	// This package may not compile while it is stale, so it is left out before anything is built.
	listed, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedFiles}, patterns...)
	if err != nil {
		return err
	}
	var paths []string
	docs := map[string]map[string]string{}
	for _, pkg := range listed {
		name, ours := strings.CutPrefix(pkg.PkgPath, module)
		if len(pkg.GoFiles) == 0 || strings.Contains(name+"/", "/internal/") || slices.Contains(notForCells, name) {
			continue
		}
		paths = append(paths, pkg.PkgPath)
		if docs[pkg.PkgPath], err = godoc.Read(pkg.Dir, !ours); err != nil {
			return err
		}
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, paths...)
	if err != nil {
		return err
	}
	if packages.PrintErrors(loaded) > 0 {
		return errors.New("the packages do not compile")
	}
	files := map[string][]byte{}
	for _, pkg := range loaded {
		if err := addAliased(docs, pkg.Types); err != nil {
			return err
		}
		name := strings.NewReplacer(module, "", "gonum.org/v1/", "", "/", "-").Replace(pkg.PkgPath)
		if files[name+".gen.go"], err = extract("symbols", "Symbols", []*types.Package{pkg.Types}, func(types.Object) bool { return true }); err != nil {
			return fmt.Errorf("%s: %w", pkg.PkgPath, err)
		}
	}
	if files["../../internal/base/godoc/docs.json"], err = json.MarshalIndent(docs, "", "\t"); err != nil {
		return err
	}
	if files["../../kernel/internal/gocell/internal/library/std.gen.go"], err = newerStandardLibrary(); err != nil {
		return err
	}
	return replace(files)
}

// replace leaves no file behind for a package that is gone.
func replace(files map[string][]byte) error {
	old, err := filepath.Glob("*.gen.go")
	if err != nil {
		return err
	}
	for _, name := range old {
		if err := os.Remove(name); err != nil {
			return err
		}
	}
	for name, content := range files {
		if err := os.WriteFile(name, content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// addAliased documents an alias of one of the engine's types, and its methods, by the type's own comments.
func addAliased(docs map[string]map[string]string, pkg *types.Package) error {
	for _, name := range pkg.Scope().Names() {
		named, ok := types.Unalias(pkg.Scope().Lookup(name).Type()).(*types.Named)
		if !ok || !token.IsExported(name) || named.Obj().Name() != name || named.Obj().Pkg() == nil {
			continue
		}
		path := named.Obj().Pkg().Path()
		if dir, ok := strings.CutPrefix(path, module+"internal/"); ok {
			all, err := godoc.Read("../../internal/"+dir, false)
			if err != nil {
				return err
			}
			if docs[path] == nil {
				docs[path] = map[string]string{}
			}
			for key, doc := range all {
				if key == name || strings.HasPrefix(key, name+".") {
					docs[path][key] = doc
				}
			}
			docs[pkg.Path()][name] = all[name]
		}
	}
	return nil
}
