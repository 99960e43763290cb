package command

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
)

// The limits on what is read for a command's identity.
const (
	maxFiles = 2000
	maxBytes = 2 << 30
)

// hashAll sets Hashes and Reached, or neither.
func (c *Command) hashAll(ctx context.Context) error {
	h := c.newHasher()
	named, err := h.hash(ctx, c.names())
	if err != nil {
		return err
	}
	if c.Reached, err = h.hash(ctx, c.reach()); err == nil {
		c.Hashes, c.stamps = named, h.stamps
	}
	return err
}

// Identity covers the content of the program and of the files that it is known to use. It is "" if they could not be read.
func (c *Command) Identity() string {
	if c.Hashes == nil {
		return ""
	}
	hash := sha256.New()
	for _, name := range c.names() {
		fmt.Fprintln(hash, c.Hashes[name])
	}
	for _, path := range slices.Sorted(maps.Keys(c.Reached)) {
		fmt.Fprintln(hash, filepath.Base(path), c.Reached[path])
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// CheckUnchanged returns an error unless the program and its files are what Find found, as they may not be on another machine.
// That machine may have its own system tools, and a script may write a file that it names.
func (c *Command) CheckUnchanged(ctx context.Context) error {
	before := map[string]string{}
	maps.Copy(before, c.Hashes)
	for path, hash := range c.Reached {
		if !isOfSystem(path) && isCode(path) {
			before[path] = hash
		}
	}
	names := slices.Sorted(maps.Keys(before))
	now, err := c.newHasher().hash(ctx, names)
	for _, name := range names {
		if err == nil && now[name] != before[name] {
			return fmt.Errorf("%s is missing on this machine, or has changed since the experiment began", name)
		}
	}
	return err
}

// Edited reports whether code has changed since Find, so that Identity does not say what ran.
func (c *Command) Edited() bool { return c.edited.Load() }

func (c *Command) noteEdits(ctx context.Context) {
	for path, before := range c.stamps {
		if !c.Edited() && !before.fits(path) && c.edited.CompareAndSwap(false, true) {
			report.Warnf(ctx, "warning: %s changed while the experiment ran, so the rows of %s may be of either version, and no more are stored", path, c.Words[0])
		}
	}
}

// stamp tells whether a file is as it was, mostly without reading it.
type stamp struct {
	info fs.FileInfo
	sum  []byte
}

func (s stamp) fits(path string) bool {
	if info, err := os.Stat(path); err == nil && info.Size() == s.info.Size() && info.ModTime().Equal(s.info.ModTime()) {
		return true
	}
	hash := sha256.New()
	return copyFile(hash, path) == nil && bytes.Equal(hash.Sum(nil), s.sum)
}

// hasher reads files up to the limits.
type hasher struct {
	dir    string
	files  int
	size   int64
	stamps map[string]stamp // of those that are code
}

func (c *Command) newHasher() *hasher { return &hasher{dir: c.Dir, stamps: map[string]stamp{}} }

// hash returns a hash for each of the names that is a file or a folder.
func (h *hasher) hash(ctx context.Context, names []string) (map[string]string, error) {
	hashes := map[string]string{}
	for _, name := range names {
		root, err := filepath.EvalSymlinks(within(h.dir, name))
		if err != nil || strings.HasPrefix(name, "/dev/") {
			continue
		}
		hash := sha256.New()
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || ctx.Err() != nil {
				return errors.Join(err, ctx.Err())
			}
			if entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__") {
				return fs.SkipDir
			}
			info, err := os.Stat(path)
			if h.files++; err != nil || !info.Mode().IsRegular() {
				return nil
			}
			if h.size += info.Size(); h.files > maxFiles || h.size > maxBytes {
				return fmt.Errorf("with %s, the line names more than %d files or %d GB", name, maxFiles, maxBytes>>30)
			}
			fmt.Fprintf(hash, "%q %d\n", strings.TrimPrefix(path, root), info.Size())
			if !isCode(path) {
				return copyFile(hash, path)
			}
			own := sha256.New()
			err = copyFile(io.MultiWriter(hash, own), path)
			h.stamps[path] = stamp{info, own.Sum(nil)}
			return err
		})
		if err != nil {
			return nil, err
		}
		hashes[name] = fmt.Sprintf("%x", hash.Sum(nil))
	}
	return hashes, nil
}

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	_, err = io.Copy(to, file)
	return err
}
