package dataset

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/stdlib/dataset/internal/library"
)

// bytesPerEdge estimates a file's edges where its header does not tell.
const bytesPerEdge = 14

// fileKind orders what a folder or a glob may hold. It stands for its files of the first kind that it has.
type fileKind int

const (
	instanceFile fileKind = iota // with terminals, its own or given
	networkFile                  // without terminals so far
	rareFile                     // a network under a name that is mostly something else, such as notes.json
	otherFile
)

// listPaths lists files and folders. If sifted, files that are not instances are left out.
func (l *loader) listPaths(paths []string, sifted bool) ([]Entry, error) {
	var files, folders []string
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, path)
		} else if name := filepath.Base(path); !sifted || format.MayBeInstance(name) || l.lastKind == rareFile && format.IsRarelyInstance(name) {
			files = append(files, path)
		}
	}
	entries, err := l.listFiles(files, sifted)
	for _, dir := range folders {
		if err != nil || sifted && strings.HasPrefix(filepath.Base(dir), ".") {
			continue
		}
		var more []Entry
		more, err = l.listFolder(dir, !sifted)
		entries = append(entries, more...)
	}
	return entries, err
}

// listFolder lists a folder's instances or, if it has none and may descend, those of its folders.
func (l *loader) listFolder(dir string, descend bool) ([]Entry, error) {
	children, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var files, folders []string
	for _, child := range children {
		if path := filepath.Join(dir, child.Name()); child.IsDir() {
			folders = append(folders, path)
		} else if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
		}
	}
	entries, err := l.listPaths(files, true)
	if err != nil || len(entries) > 0 || !descend {
		return entries, err
	}
	return l.listPaths(folders, true)
}

func (l *loader) listFiles(paths []string, sifted bool) ([]Entry, error) {
	var entries []Entry
	listed := map[string]bool{}
	paths = inNaturalOrder(paths)
	for i, file := range l.peekAll(paths) {
		path := paths[i]
		if err := l.ctx.Err(); err != nil {
			return nil, err
		}
		if listed[path] = true; sifted && listed[strings.TrimSuffix(path, ".gz")] && strings.HasSuffix(path, ".gz") {
			continue // unpacked beside its packed form
		}
		if sifted && l.kindOf(path, file) > l.lastKind {
			if table, err := l.table(path); err != nil {
				return nil, err
			} else if table == nil {
				l.skipped = append(l.skipped, filepath.Base(path))
			}
			continue
		}
		for part := range file.parts {
			e, err := l.entry(path, file, part)
			if err != nil {
				return nil, err
			}
			entries = append(entries, e)
		}
	}
	return entries, nil
}

var numberInName = regexp.MustCompile(`\d+`)

func naturalKey(name string) string {
	return numberInName.ReplaceAllStringFunc(strings.ToLower(name), func(digits string) string {
		return strings.Repeat("0", max(0, 20-len(digits))) + digits
	})
}

// inNaturalOrder puts net2 before net10.
func inNaturalOrder(paths []string) []string {
	keys := make(map[string]string, len(paths))
	for _, path := range paths {
		keys[path] = naturalKey(path)
	}
	return slices.SortedFunc(slices.Values(paths), func(a, b string) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
}

// head is what the start of a file shows. Unlike a format.File, it holds no buffers.
type head struct {
	parts, edges             int
	problem                  problem.Kind
	hasTerminals, recognised bool
	// Why it shows nothing: the file is not there, is a pipe or a device, or cannot be read.
	missing, irregular, unread bool
}

// peekAll looks at files on all workers, one of which reads SteinLib's optima meanwhile.
func (l *loader) peekAll(paths []string) []head {
	heads := make([]head, len(paths))
	var group errgroup.Group
	group.SetLimit(settings.From(l.ctx).Workers)
	if len(paths) > 1 && len(l.library.Tables) > 0 {
		group.Go(func() error {
			_, err := l.table(l.library.Tables[0])
			return err
		})
	}
	for i := 0; i < len(paths) && l.ctx.Err() == nil; i++ {
		group.Go(func() error {
			heads[i] = l.peek(paths[i])
			return nil
		})
	}
	_ = group.Wait() // an entry that needs the table meets its error again
	return heads
}

func (l *loader) peek(path string) head {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return head{parts: 1, missing: err != nil, irregular: err == nil}
	}
	estimate := int(info.Size() / bytesPerEdge)
	file, err := format.Open(l.ctx, path, l.options)
	if err != nil {
		return head{parts: 1, edges: estimate, unread: true}
	}
	file.Close()
	return head{
		parts: file.Parts, edges: cmp.Or(file.Edges, estimate), problem: file.Problem,
		hasTerminals: file.Format.HasTerminals, recognised: file.Recognised,
	}
}

// kindOf counts a file that cannot be read as an instance if anything suggests that it is, so that it fails rather than goes missing.
func (l *loader) kindOf(path string, file head) fileKind {
	suggested := format.ByExtension(path)
	switch {
	case file.missing:
		return instanceFile
	case file.irregular, slices.ContainsFunc(l.options.SideFiles(), func(side format.SideFile) bool { return *side.Path == path }):
		return otherFile
	case file.hasTerminals, suggested != nil && (suggested.HasTerminals || file.unread):
		return instanceFile
	}
	switch table, err := l.table(path); {
	case table != nil || err != nil, !file.recognised && (suggested == nil || format.Extension(path) == ".txt" || format.IsRarelyInstance(filepath.Base(path))):
		return otherFile
	case l.options.GivesTerminals():
		return instanceFile
	}
	return networkFile
}

func (l *loader) entry(path string, file head, part int) (Entry, error) {
	dir := filepath.Dir(path)
	set, name := filepath.Base(dir), instanceName(path, part, file.parts)
	source := instance.Source{Path: path, Part: part, Options: l.options, Problem: file.problem, Edges: int64(file.edges)}
	if i := l.library.Index(set); i >= 0 && (l.library.Sets[i].Dir == dir || slices.Contains(l.library.Sets[i].Others, dir) || l.library.Sets[i].Collection == library.PACE) {
		set = l.library.Sets[i].Name
	}
	tables, err := l.tablesFor(dir)
	source.Optima = optima.In(tables, name)
	if (l.options.GivesTerminals() || l.options.Weight != "") && file.hasTerminals { // which saves reading it again to compare
		source.Optima = source.Optima.WithChecksums()
	}
	return instance.NewEntry(set, name, source), err
}
