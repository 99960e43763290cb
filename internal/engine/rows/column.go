package rows

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/rounding"
)

// Column is the one declaration of a column.
type Column struct {
	Name   string
	Label  string // for a heading, if not the name
	Unit   string
	Better int // Lower, Higher, or 0 if neither is
	Level  Level
	Axis   bool // it tells methods apart
	Timed  bool // it differs between two runs of a program
	Saved  bool // it is in saved results, and not computed again when they are read
	Yields bool // a user's own column or value of its name hides it

	// A column of numbers has Number, which gives NaN for the unknown. Any other has Text.
	Number func(*Row) float64
	Text   func(*Row) string
}

// Which way is better.
const (
	Lower  = -1
	Higher = 1
)

// The units that tables and charts know.
const (
	Percent = "%"
	Seconds = "s"
)

// Level is what the value of a column depends on.
type Level int

// The levels of columns.
const (
	OfRow Level = iota
	OfInstance
	OfMethod
)

// Standard returns the columns of all results, in the order of a saved file.
// reference gives the cost that gaps on an instance are measured against.
func Standard(reference func(*Instance) float64) []Column {
	saved := []Column{
		{Name: "set", Level: OfInstance, Text: func(row *Row) string { return row.Instance.Set }},
		{Name: "instance", Level: OfInstance, Text: func(row *Row) string { return row.Instance.Name }},
		sizeColumn("nodes", func(in *Instance) int { return in.Nodes }),
		sizeColumn("edges", func(in *Instance) int { return in.Edges }),
		sizeColumn("terminals", func(in *Instance) int { return in.Terminals }),
		{Name: "pipeline", Level: OfMethod, Text: func(row *Row) string { return row.Method.Pipeline }},
		{Name: "heuristic", Level: OfMethod, Axis: true, Text: func(row *Row) string { return row.Method.Heuristic }},
		{Name: "centrality", Level: OfMethod, Axis: true, Text: func(row *Row) string { return row.Method.Centrality }},
		{Name: "alpha", Label: "α", Level: OfMethod, Axis: true, Number: func(row *Row) float64 { return row.Method.Alpha }},
		{Name: "run", Number: func(row *Row) float64 { return float64(row.Run) }},
		{Name: "seed", Number: func(row *Row) float64 { return float64(row.Seed) }, Text: func(row *Row) string { return strconv.FormatInt(row.Seed, 10) }},
		{Name: "cost", Better: Lower, Number: costOf},
		{Name: "best_known", Label: "best known", Level: OfInstance, Number: func(row *Row) float64 { return row.Instance.BestKnown }},
		{Name: "proven", Level: OfInstance, Text: provenOf},
		{Name: "gap", Unit: Percent, Better: Lower, Number: func(row *Row) float64 { return excess(costOf(row), reference(row.Instance)) }},
		{Name: "lower_bound", Label: "lower bound", Better: Higher, Number: func(row *Row) float64 { return row.LowerBound }},
		timeColumn("seconds", "time", func(row *Row) float64 { return row.Seconds }),
		timeColumn("centrality_seconds", "centrality time", func(row *Row) float64 { return row.CentralitySeconds }),
		{Name: "status", Text: statusOf},
		{Name: "error", Text: func(row *Row) string { return row.Error }},
		{Name: "problem", Level: OfInstance, Text: func(row *Row) string { return cmp.Or(row.Instance.Problem, string(problem.Steiner)) }},
	}
	for i := range saved {
		saved[i].Saved = true
	}
	return slices.Concat(saved, []Column{
		timeColumn("total_seconds", "total time", func(row *Row) float64 { return row.Seconds + row.CentralitySeconds }),
		{Name: "certified_gap", Label: "certified gap", Unit: Percent, Better: Lower, Number: func(row *Row) float64 { return excess(costOf(row), row.LowerBound) }},
	})
}

func sizeColumn(name string, size func(*Instance) int) Column {
	return Column{Name: name, Level: OfInstance, Number: func(row *Row) float64 {
		if row.Instance.Nodes == 0 && row.Instance.Checksum == "" {
			return math.NaN()
		}
		return float64(size(row.Instance))
	}}
}

func timeColumn(name, label string, seconds func(*Row) float64) Column {
	return Column{Name: name, Label: label, Unit: Seconds, Better: Lower, Timed: true, Number: seconds}
}

// excess returns by how many percent cost is above reference.
func excess(cost, reference float64) float64 {
	switch {
	case cost == reference, reference != math.Trunc(reference) && math.Abs(cost-reference) < rounding.Tolerance*reference: // fractions are rounded as they are added
		return 0
	case reference == 0:
		return math.NaN()
	}
	return 100 * (cost - reference) / reference
}

func costOf(row *Row) float64 {
	if row.Error != "" {
		return math.NaN()
	}
	return row.Cost
}

func statusOf(row *Row) string {
	if row.Error != "" {
		return "failed"
	}
	return "ok"
}

func provenOf(row *Row) string {
	if math.IsNaN(row.Instance.BestKnown) {
		return ""
	}
	return strconv.FormatBool(row.Instance.Proven)
}
