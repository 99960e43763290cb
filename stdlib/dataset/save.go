package dataset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/atomicfile"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/stdlib/dataset/internal/library"
)

// savedOptima is named so as not to replace a table of the user's own.
const savedOptima = "saved-optima.csv"

// Save writes a dataset of one instance to a file, as Instance.Save does. A
// path without an extension is a folder, which gets an STP file for each
// instance and their known optima in saved-optima.csv. It never replaces a file that the dataset is loaded from.
func (d *Dataset) Save(ctx context.Context, path string) error {
	if info, err := os.Stat(library.Absolute(path)); format.Extension(path) == "" || err == nil && info.IsDir() {
		return d.saveFolder(ctx, path)
	}
	if len(d.entries) != 1 {
		return fmt.Errorf("cannot save %d instances as %s: name a folder, with no extension", len(d.entries), path)
	}
	if err := instance.CheckNoInput(instance.Inputs(d.entries), path); err != nil {
		return err
	}
	in, err := d.entries[0].Load(ctx)
	if err != nil {
		return err
	}
	return in.Save(path)
}

func (d *Dataset) saveFolder(ctx context.Context, dir string) error {
	paths := d.pathsIn(dir)
	if err := instance.CheckNoInput(instance.Inputs(d.entries), paths...); err != nil {
		return err
	}
	// The table keeps the rows of instances that were saved here before.
	tablePath := library.Absolute(filepath.Join(dir, savedOptima))
	table, err := optima.ReadFile(ctx, tablePath)
	existed := err == nil
	if errors.Is(err, optima.ErrNoHeader) {
		table = optima.Table{}
	} else if err != nil {
		return err
	}
	// It is written after a failure too, or a file that was replaced would keep its old optimum.
	err = d.saveEach(ctx, paths, table)
	if len(table) == 0 && !existed {
		return err
	}
	return errors.Join(err, atomicfile.Write(tablePath, table.Write))
}

// pathsIn returns the file that each instance gets in a folder.
func (d *Dataset) pathsIn(dir string) []string {
	uses := map[string]int{}
	for _, entry := range d.entries {
		uses[strings.ToLower(instance.SavedName(entry))]++
	}
	paths := make([]string, len(d.entries))
	for i, entry := range d.entries {
		name := instance.SavedName(entry)
		if uses[strings.ToLower(name)] > 1 {
			name = entry.Set + "-" + name
		}
		paths[i] = filepath.Join(dir, strings.NewReplacer("/", "-", `\`, "-", ":", "-").Replace(name)+".stp")
	}
	return paths
}

func (d *Dataset) saveEach(ctx context.Context, paths []string, table optima.Table) error {
	var loader instance.Loader
	for i, entry := range d.entries {
		in, err := loader.Load(ctx, entry)
		if err == nil {
			err = in.Save(paths[i])
		}
		if err != nil {
			return err
		}
		delete(table, optima.Key(paths[i]))
		if !math.IsNaN(in.BestKnown) {
			table[optima.Key(paths[i])] = []optima.Record{instance.RecordOf(in)}
		}
	}
	return nil
}
