package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// matrixMarket is NIST's format for a sparse matrix. Each entry is an edge, and vertices are numbered from 1.
var matrixMarket = &Format{
	names: []string{"mtx", "matrixmarket"}, Extensions: []string{".mtx"},
	recognise: func(f *File) bool { return matrixBanner.Match(f.head) },
	read:      single(readMatrixMarket),
}

// The Network Repository's files have only one per cent sign.
var matrixBanner = regexp.MustCompile(`^(?i)\s*%%?MatrixMarket\s+matrix\s+(\w+)\s+(\w+)\s+([\w-]+)`)

func readMatrixMarket(f *File) (*parsed, error) {
	banner := matrixBanner.FindSubmatch(bytes.ToLower(f.head))
	if banner == nil {
		return nil, f.errorAt(1, "expected a first line such as %q", "%%MatrixMarket matrix coordinate real symmetric")
	}
	layout, kind, symmetry := string(banner[1]), string(banner[2]), string(banner[3])
	switch {
	case layout != "coordinate":
		return nil, f.errorAt(1, "this is a dense adjacency matrix, in which 0 may be a weight or no edge: save a sparse one, as with mmwrite(path, coo_array(A)) in SciPy")
	case kind == "complex" || symmetry == "skew-symmetric":
		return nil, f.errorAt(1, "the entries of a %s %s matrix are no weights: save their absolute values", kind, symmetry)
	}
	m, zeros := &matrixReader{collector: newCollector(f)}, 0
	m.fileWay = wayOf(symmetry == "general")
	err := eachRow(f.lines(), cut, func(row [][]byte, line int) error {
		switch {
		case m.countLine > 0:
			if x, ok := parseNumber(row[len(row)-1]); ok && x == 0 && !bytes.Equal(row[0], row[min(1, len(row)-1)]) {
				zeros++
			}
			return m.addEntry(row, kind != "pattern", unmarked, line)
		case len(row) != 3:
			return errors.New("expected the numbers of rows, columns and entries")
		case !bytes.Equal(row[0], row[1]):
			return fmt.Errorf("a matrix of %.20s rows and %.20s columns is not square, and so no adjacency matrix", row[0], row[1])
		}
		return m.setCounts(row[0], row[2], line)
	})
	if m.notef("vertices numbered from 1"); zeros > 0 {
		m.notef("each of the %d entries that are 0 is an edge", zeros)
	}
	return m.finishEntries(err)
}

// matrixReader collects a stated number of edges between vertices that are numbered from 1.
type matrixReader struct {
	*collector
	entries, countLine int
}

func (m *matrixReader) setCounts(vertices, entries []byte, line int) error {
	var errVertices, errEntries error
	m.nodes, errVertices = parseCount(vertices, "vertices", graph.MaxVertices)
	m.entries, errEntries = parseCount(entries, "edges", graph.MaxEdges)
	m.labels.First, m.countLine = 1, line
	return cmp.Or(errVertices, errEntries)
}

func (m *matrixReader) addEntry(row [][]byte, weighted bool, w way, line int) error {
	switch {
	case weighted && len(row) != 3:
		return fmt.Errorf("expected two vertices and a weight, found %s", textfile.Quote(bytes.Join(row, []byte(" "))))
	case !weighted && len(row) != 2:
		return fmt.Errorf("expected two vertices, found %s", textfile.Quote(bytes.Join(row, []byte(" "))))
	case len(m.edges) == m.entries:
		return fmt.Errorf("line %d says that there are %d edges, but there are more", m.countLine, m.entries)
	}
	u, errU := parseVertex(row[0], 1, m.nodes)
	v, errV := parseVertex(row[1], 1, m.nodes)
	m.addEdge(u, v, line)
	if m.setWay(w); weighted {
		m.set(m.attribute("weight"), string(row[2]))
	}
	return cmp.Or(errU, errV, m.err)
}

// finishEntries takes the error of reading the rows.
func (m *matrixReader) finishEntries(err error) (*parsed, error) {
	if err = cmp.Or(m.err, err); err != nil { // the collector's own error has its line already
		return nil, err
	}
	if len(m.edges) < m.entries {
		return nil, m.file.errorAt(m.countLine, "the line says that there are %d edges, but there are %d; %w", m.entries, len(m.edges), errCutShort)
	}
	if err := checkDeclared(m.nodes, 2*len(m.edges)+len(m.points)); err != nil {
		return nil, m.file.errorAt(m.countLine, "%w", err)
	}
	return m.finish()
}
