// Package optima reads tables of optimal costs and bounds.
package optima

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
)

// Record is what a table says of one instance. A nil field is unknown.
type Record struct {
	Nodes, Edges, Terminals *float64 `json:",omitempty"`
	Lower, Upper            *float64 `json:",omitempty"`
	// Metric, unless empty, is the one in which a set of points has this optimum.
	Metric string `json:",omitempty"`
	// Problem and Hops, if given, say which of an instance's problems is meant.
	Problem problem.Kind `json:",omitempty"`
	Hops    *float64     `json:",omitempty"`
	// Checksum, unless empty, is that of the very instance, as results give it.
	Checksum string `json:",omitempty"`
	// Published says that the record is SteinLib's, and so of a file as SteinLib has it.
	Published bool `json:",omitempty"`
	// Where is the table's file and line.
	Where string

	// Scores is the record as its table has it, if its bounds were worked out from scores. Rounding is by how much those may be off.
	Scores   *Record `json:"-"`
	Rounding float64 `json:"-"`
}

// Fits reports whether every size that the record gives is the instance's.
func (r Record) Fits(nodes, edges, terminals int) bool {
	fits := func(size *float64, actual int) bool { return size == nil || *size == float64(actual) }
	return fits(r.Nodes, nodes) && fits(r.Edges, edges) && fits(r.Terminals, terminals)
}

// IsFor reports whether the record can be of that problem. hops is 0 without a hop limit.
func (r Record) IsFor(kind problem.Kind, hops int) bool {
	return (r.Metric == "" || r.Metric == string(kind)) && (r.Problem == "" || r.Problem == kind) && (r.Hops == nil || *r.Hops == float64(hops))
}

// Table holds the records of each instance, by Key.
type Table map[string][]Record

// ErrNoHeader says that a file is something other than a table of optima.
var ErrNoHeader = errors.New("no header names an instance column and an optimum column")

// maxRows limits a table, which is held in memory.
const maxRows = 100_000

var (
	nameColumn    = []string{"instance", "instance_name", "filename", "file_name", "file", "name", "pacename"}
	optimumColumn = []string{"opt", "optimum", "optimal", "optimal_cost", "optimal_value", "opt_cost", "opt_value", "optimum_cost"}
	upperColumn   = []string{"upper", "upper_bound", "ub", "best_known", "bestknown", "bks"}
	metricColumns = []string{"rectilinear", "euclidean"} // each holds the optima in its metric
	lowerColumn   = []string{"lower", "lower_bound", "lb"}
)

var instanceExtensions = strings.Fields(".stp .gr .txt .csv .tsv .dat .in .edges .graphml .gml .gexf .json .cyjs .geojson .dot .gv .mtx .sif .xlsx")

// Stem returns a file's name without the extensions that instances have.
func Stem(file string) string {
	for _, extensions := range [][]string{{".gz", ".bz2"}, instanceExtensions} {
		if extension := path.Ext(file); extension != file && slices.Contains(extensions, strings.ToLower(extension)) {
			file = strings.TrimSuffix(file, extension)
		}
	}
	return file
}

// Key is the form in which the names of instances are compared.
func Key(name string) string {
	return strings.ToLower(Stem(path.Base(strings.ReplaceAll(norm.NFC.String(strings.TrimSpace(name)), `\`, "/"))))
}

// isHeader leaves out saved results, which have an instance and a best_known column too.
func isHeader(keys []string) bool {
	has := func(names ...string) bool { return textfile.FindColumn(keys, names...) >= 0 }
	return has(nameColumn...) && (has(optimumColumn...) || has(upperColumn...) || has(metricColumns...)) && !has("pipeline", "heuristic", "centrality", "gap")
}

// ReadFile reads a table. Its error is ErrNoHeader for any file that cannot be told to be one.
// The names of the instances that it is read for show its code page.
func ReadFile(ctx context.Context, file string, instances ...string) (Table, error) {
	text, err := textfile.Open(ctx, file, instances...)
	if err != nil {
		return nil, errors.Join(err, ErrNoHeader)
	}
	defer text.Close()
	table, err := Read(text)
	if strings.EqualFold(filepath.Base(file), "steinlib.csv") {
		for _, records := range table {
			for i := range records {
				records[i].Published = true
			}
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err() // or an interrupt could pass for a file that is no table
	}
	return table, err
}

// Read is ReadFile for a text that is open.
func Read(text *textfile.Text) (Table, error) {
	csv, err := textfile.NewCSV(text, text.Name, isHeader)
	if err != nil || csv.Header == nil {
		return nil, errors.Join(err, ErrNoHeader)
	}
	table, names := Table{}, csv.Column(nameColumn...)
	rows := 0
	err = csv.Each(func(row []string) error {
		if rows++; rows > maxRows {
			return fmt.Errorf("the table has more rows than the limit of %d", maxRows)
		}
		for _, metric := range append([]string{""}, metricColumns...) {
			if metric != "" && csv.Column(metric) < 0 {
				continue
			}
			record, err := readRecord(csv, row, metric)
			if record.Where = fmt.Sprintf("%s:%d", text.Name, csv.Line()); err == nil {
				err = table.add(row[names], record)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return table, nil
}

func readRecord(csv *textfile.CSV, row []string, metric string) (r Record, err error) {
	number := func(columns ...string) *float64 {
		i := csv.Column(columns...)
		if i < 0 || textfile.IsMissing(row[i]) || slices.Contains([]string{"?", "none", "unknown"}, strings.ToLower(row[i])) {
			return nil
		}
		x, parseErr := csv.Number(row[i])
		if parseErr == nil && (!(x >= 0 || x < 0 && r.Problem.Has(problem.ConnectedSubgraph)) || math.IsInf(x, 0)) {
			parseErr = fmt.Errorf("%s is negative or not finite", textfile.Quote(row[i]))
		}
		if parseErr != nil && err == nil {
			err = fmt.Errorf("in column %s, %w", csv.Titles[i], parseErr)
		}
		return &x
	}
	r.Nodes, r.Edges, r.Terminals = number("nodes", "vertices", "n", "v"), number("edges", "m", "e"), number("terminals", "t", "k")
	if i := csv.Column("problem"); i >= 0 {
		named := problem.Kind(strings.ToLower(row[i]))
		if named.Known() {
			r.Problem = problem.Union(named)
		}
	}
	if r.Problem.Has(problem.Hop) {
		r.Hops = number("hops")
	}
	if i := csv.Column("checksum"); i >= 0 && len(row[i]) == 2*sha256.Size {
		r.Checksum = strings.ToLower(row[i])
	}
	if metric != "" {
		optimum := number(metric)
		r.Metric, r.Lower, r.Upper = metric, optimum, optimum
		return r, err
	}
	r.Lower, r.Upper = number(lowerColumn...), number(upperColumn...)
	if optimum := number(optimumColumn...); optimum != nil {
		r.Lower, r.Upper = optimum, optimum
	}
	if i := csv.Column("proven"); i >= 0 && !textfile.IsMissing(row[i]) {
		proven, err := textfile.Bool(row[i])
		if err != nil {
			return r, fmt.Errorf("in column %s, %w", csv.Titles[i], err)
		}
		if r.Lower = number(lowerColumn...); proven {
			r.Lower = r.Upper
		}
	}
	if err == nil && r.Lower != nil && r.Upper != nil && *r.Lower > *r.Upper {
		err = fmt.Errorf("the lower bound %s is above the upper bound %s", textfile.FormatCost(*r.Lower), textfile.FormatCost(*r.Upper))
	}
	return r, err
}

func (t Table) add(name string, r Record) error {
	if r.Lower == nil && r.Upper == nil {
		return nil
	}
	if name == "" {
		return errors.New("the instance's name is missing")
	}
	same := func(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }
	key := Key(name)
	for _, old := range t[key] {
		if old.Metric == r.Metric && old.Problem == r.Problem && old.Checksum == r.Checksum && same(old.Hops, r.Hops) &&
			same(old.Nodes, r.Nodes) && same(old.Edges, r.Edges) && same(old.Terminals, r.Terminals) {
			if same(old.Lower, r.Lower) && same(old.Upper, r.Upper) {
				return nil
			}
			return fmt.Errorf("%s has another optimum at %s", textfile.Quote(name), old.Where)
		}
	}
	if len(t[key]) == 1000 {
		return fmt.Errorf("%s is the name of more than 1000 instances", textfile.Quote(name))
	}
	t[key] = append(t[key], r)
	return nil
}

// Write writes the table as CSV, in order of name.
func (t Table) Write(w io.Writer) error {
	out := textfile.NewCSVWriter(w)
	if err := out.Write("instance", "nodes", "edges", "terminals", "lower", "upper", "problem"); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(t)) {
		for _, r := range t[name] {
			row := []string{name + ".stp", "", "", "", "", "", string(r.Problem)}
			for i, x := range []*float64{r.Nodes, r.Edges, r.Terminals, r.Lower, r.Upper} {
				if x != nil {
					row[1+i] = textfile.FormatExact(*x)
				}
			}
			if err := out.Write(row...); err != nil {
				return err
			}
		}
	}
	return nil
}
