package format

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
)

// konect is a list of the KONECT collection. Its first line gives the kind of network and of weights, and a
// second may give counts. A row has two vertices, and perhaps a weight and a time.
var konect = &Format{
	names:     []string{"konect"},
	recognise: func(f *File) bool { return konectHeader.Match(f.head) },
	read:      single(readKONECT),
}

var konectHeader = regexp.MustCompile(`^\s*%[ \t]*(sym|asym|bip)[ \t]+(\w+).*(?:\s*%[ \t]*(\d+)[ \t]+\d+)?`)

func readKONECT(f *File) (*parsed, error) {
	header := konectHeader.FindStringSubmatch(string(f.head))
	if header == nil {
		return nil, f.errorAt(1, "expected a first line such as %q", "% sym unweighted")
	} else if header[2] == "dynamic" {
		return nil, f.errorAt(1, "the rows of a dynamic KONECT network add and remove edges: keep the edges of one time, and save them as CSV")
	}
	c, left, right := newCollector(f), "", ""
	if c.fileWay = wayOf(header[1] == "asym"); header[1] == "bip" {
		left, right = "L", "R" // each side counts from 1
		c.notef("bipartite, with the vertices L1, L2, … and R1, R2, …")
	}
	c.attribute("from").notWeight, c.attribute("to").notWeight = anEnd, anEnd
	third := "weight"
	if header[2] == "positive" {
		third = "multiplicity"
	}
	err := eachRow(f.lines(), cut, func(row [][]byte, line int) error {
		if len(row) < 2 || len(row) > 4 {
			return errors.New("expected two vertices, and perhaps a weight and a time")
		}
		u := c.vertex(left+string(row[0]), line)
		c.addEdge(u, c.vertex(right+string(row[1]), line), line)
		for i, text := range row[2:] {
			c.set(c.attribute([]string{third, "timestamp"}[i]), string(text))
		}
		return c.err
	})
	if err = cmp.Or(c.err, err); err != nil { // the collector's own error has its line already
		return nil, err
	}
	c.noteFewerThan(header[3])
	return c.finish()
}

// noteFewerThan compares the edges with a count in a comment. That makes no error, as people keep the comment above a part of the rows.
func (c *collector) noteFewerThan(count string) {
	if claimed, _ := strconv.Atoi(count); len(c.edges) < claimed {
		c.notef("fewer edges than the %d that the file claims", claimed)
	}
}
