package format

import (
	"fmt"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
)

// rootUse is what the rules make of a root where trees do not start from it. It is 0 if the terminals are all that a tree is for.
type rootUse uint8

const (
	// firstByDefault: unless a root is named, it is the first terminal.
	firstByDefault rootUse = 1 << iota
	// joinsTerminals: the option root adds to the file's terminals, and does not replace them.
	joinsTerminals
)

func (d *parsed) rootUse() (use rootUse) {
	for _, r := range rules {
		if r.rootUse != nil {
			use |= r.rootUse(d)
		}
	}
	return use
}

// takeRoot follows the option root, and settles which of the terminals is the root if that can matter.
func (d *parsed) takeRoot(f *File) error {
	o, use := f.Options, d.rootUse()
	if d.fromRoot {
		use = firstByDefault | joinsTerminals
	}
	switch {
	case o.Root != "" && use == 0:
		return fmt.Errorf("%s has no prizes, groups or arcs, which a root is for: give those, or give the root to hop_limit (--hops)", f.name)
	case o.Root != "":
		root, err := d.labels.Finder(d.nodes).Find(o.Root)
		if err != nil {
			return fmt.Errorf("%s: the root: %w", f.name, err)
		}
		if use&joinsTerminals == 0 && !o.namesTerminals() {
			d.terminals = nil
		} else if d.root != nil && d.rootAdded && !o.namesTerminals() {
			d.terminals = slices.DeleteFunc(d.terminals, func(t int) bool { return t == *d.root })
		}
		d.root = &root
	case d.root != nil && (d.fromRoot || use != 0 && slices.Contains(d.terminals, *d.root)):
	case len(d.terminals) > 0 && use&firstByDefault != 0:
		if d.root = new(d.terminals[0]); d.fromRoot {
			d.notef("without root, the tree starts at the first terminal, %s, unless you ask for a forest", textfile.Quote(d.labels.Of(*d.root)))
		}
	default:
		d.root = nil
	}
	if d.root != nil && !slices.Contains(d.terminals, *d.root) {
		d.terminals = append(d.terminals, *d.root)
	}
	return nil
}

// displaceTerminals drops a file's own terminals in favour of a table, unless they stand beside other targets already.
func (d *parsed) displaceTerminals(f *File, table string) {
	if len(d.terminals) > 0 && d.rootUse() == 0 && !f.Options.namesTerminals() {
		d.notef("the %s take the place of the file's %s", table, words.Count(len(d.terminals), "terminal"))
		d.terminals = nil
	}
	d.lacks = nil
}
