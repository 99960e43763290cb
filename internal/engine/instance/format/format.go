// Package format reads and writes instances and trees.
// A format is a file that declares a Format, and an entry in formats.
package format

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// formats are asked in this order whether they recognise a file.
var formats = slices.Concat(
	[]*Format{stp, tsplibWithoutMetric, solution, graphML, gexf, gml, geoJSON, dot, dimacs, matrixMarket, konect, snap, sif, xlsx},
	refusedFormats,
	[]*Format{nodeLink, networkx, orLibrary, ves, edgeList},
)

// Format is a kind of file. One that is only read, or only written, leaves the other fields out.
type Format struct {
	names []string // for Options.Format, in lower case
	// Extensions mark its files in a folder, even damaged ones. The content decides how a file is read.
	Extensions []string
	// HasTerminals says that its files are Steiner problems, with terminals and one weight for each edge.
	HasTerminals  bool
	hasEndColumns bool // Options.Ends applies

	recognise func(f *File) bool // by the file's head
	read      reader

	// A format that is not text has these two in place of recognise and read.
	magic  string // its first bytes
	unpack func(f *File, content io.Reader) (reader, error)

	savedAs               []string // the extensions that choose it for writing
	writeGraph, writeTree Writer
}

// reader calls yield with each instance of a file, until that returns false.
type reader func(f *File, yield func(*parsed) bool) error

// Writer writes some edges of a network, which are in increasing order.
type Writer func(w io.Writer, n *Content, edges []int) error

// single is for a format with one instance in a file.
func single(read func(f *File) (*parsed, error)) reader {
	return func(f *File, yield func(*parsed) bool) error {
		d, err := read(f)
		if err == nil {
			yield(d)
		}
		return err
	}
}

// Extension returns a path's extension in lower case, less any .gz.
func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// ByExtension returns the format that a file's name suggests, or nil.
func ByExtension(path string) *Format {
	for _, f := range formats {
		if slices.Contains(f.Extensions, Extension(path)) {
			return f
		}
	}
	return nil
}

// TreeWriter returns the writer of trees that a path's extension chooses.
func TreeWriter(path string) (Writer, error) {
	return writerFor(path, "a tree", func(f *Format) Writer { return f.writeTree })
}

// IsTreePath reports whether a path asks for a tree. A table's extension does not, though a tree can be saved so.
func IsTreePath(path string) bool {
	_, err := TreeWriter(path)
	return err == nil && ByExtension(path) != edgeList
}

func writerFor(path, what string, writerOf func(*Format) Writer) (Writer, error) {
	var choices []string
	for _, f := range formats {
		if write := writerOf(f); write != nil && slices.Contains(f.savedAs, Extension(path)) {
			return write, nil
		} else if write != nil {
			choices = append(choices, f.savedAs[0])
		}
	}
	last := len(choices) - 1
	return nil, fmt.Errorf("cannot save %s as %s: use %s or %s", what, path, strings.Join(choices[:last], ", "), choices[last])
}

// otherExtensions belong to what else lies in a folder of instances.
var otherExtensions = strings.Fields(`.md .rst .tex .bib .pdf .png .svg .jpg .jpeg .html .ipynb .pipe .go .py .sh .json .yml .yaml
	.toml .log .sol .ost .dot .gv .zip .tgz .tar .xlsx .xls .ods .docx .db .ini .bak .co`)

// MayBeInstance leaves out the names of hidden files, backups, documents, programs and archives.
func MayBeInstance(file string) bool {
	return !isHidden(file) && !slices.Contains(otherExtensions, Extension(file))
}

// IsRarelyInstance is true of a name such as notes.json or tree.dot, which MayBeInstance leaves out though a format claims it.
func IsRarelyInstance(file string) bool {
	return !isHidden(file) && !MayBeInstance(file) && ByExtension(file) != nil
}

func isHidden(file string) bool {
	file = strings.ToLower(file)
	return strings.HasSuffix(file, "~") ||
		slices.ContainsFunc([]string{".", "~$", "readme", "license", "licence"}, func(prefix string) bool { return strings.HasPrefix(file, prefix) })
}
