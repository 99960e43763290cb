// Package results holds the rows of an experiment, one for each instance,
// method and run, and selects, groups, compares, saves and reads them.
//
// Results are immutable. A selection shares its rows with the results that it
// came from, so selecting and grouping stay cheap with millions of rows.
package results

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/internal/base/version"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// Instance describes the problem that a row solved.
type Instance = rows.Instance

// Axis is the value that a method has on one axis of an experiment.
type Axis = rows.Axis

// Method is a concrete pipeline.
type Method = rows.Method

// Row is one run of a method on an instance.
type Row = rows.Row

// Detail is what only some rows keep.
type Detail = rows.Detail

// Source gives the graphs and trees behind rows.
type Source interface {
	// Instance loads the row's instance.
	Instance(ctx context.Context, row Row) (*dataset.Instance, error)
	// Tree returns the row's tree, and builds it again if it was not kept.
	Tree(ctx context.Context, row Row) (graph.Tree, error)
}

// Results are the rows of an experiment, or a selection of them.
type Results struct {
	all     *allRows
	spans   []span
	columns []Column
	choices []choice // what Best has decided

	selection *selection // nil for all rows
	view      *view      // nil unless Labelled made them
}

// allRows is what all selections from one experiment share.
type allRows struct {
	rows       []Row
	instances  []*Instance
	methods    []*Method
	spans      []span
	standings  map[*Method]standing
	experiment string                // that of the file, if it has one
	bestFound  map[*Instance]float64 // for instances with no best known cost
	source     Source
	version    string // of the program that made the rows

	parameters []rows.Column // those that some instance has
}

// span is a stretch of allRows with one instance and one method.
type span struct{ from, to, instance, method int32 }

// New returns the results that rows make up, and keeps the slice. The rows must
// be ordered by instance, method and run, and those of one instance or method
// must share one pointer to it. source may be nil.
func New(rows []Row, source Source) *Results {
	r := newResults(rows, nil, false)
	r.all.inferStandings()
	r.all.source, r.all.version = source, version.String()
	return r
}

// newResults takes the axes to list first, and whether to have a column of iterations.
func newResults(list []Row, axes []string, counted bool) *Results {
	all := &allRows{rows: list, bestFound: map[*Instance]float64{}}
	r := &Results{all: all}
	instances, methods := map[*Instance]int32{}, map[*Method]int32{}
	var measures []string
	for from, to := 0, 0; from < len(list); from = to {
		in, method, least := list[from].Instance, list[from].Method, math.Inf(1)
		for ; to < len(list) && list[to].Instance == in && list[to].Method == method; to++ {
			counted = counted || !math.IsNaN(iterationsOf(&list[to]))
			for _, m := range rows.MeasuresOf(&list[to]) {
				if !slices.Contains(measures, m.Name) {
					measures = append(measures, m.Name)
				}
			}
			if list[to].Error == "" && list[to].Cost < least {
				least = list[to].Cost
			}
		}
		r.spans = append(r.spans, span{int32(from), int32(to), intern(instances, &all.instances, in), intern(methods, &all.methods, method)})
		if math.IsNaN(in.BestKnown) {
			all.noteCost(in, least)
		}
	}
	for _, p := range rows.Parameters {
		if slices.ContainsFunc(all.instances, func(in *Instance) bool { return !math.IsNaN(p.Number(&Row{Instance: in})) }) {
			all.parameters = append(all.parameters, p.Column)
		}
	}
	all.spans, r.columns = r.spans, all.defineColumns(axes, measures, counted)
	return r
}

// intern returns the place of item in list, where it is added if it is new.
func intern[T comparable](places map[T]int32, list *[]T, item T) int32 {
	place, ok := places[item]
	if !ok {
		place = int32(len(*list))
		places[item], *list = place, append(*list, item)
	}
	return place
}

func (s *allRows) noteCost(in *Instance, cost float64) {
	if least, ok := s.bestFound[in]; cost < math.Inf(1) && (!ok || cost < least) {
		s.bestFound[in] = cost
	}
}

// reference returns the cost that gaps on an instance are measured against.
func (s *allRows) reference(in *Instance) float64 {
	if math.IsNaN(in.BestKnown) {
		if found, ok := s.bestFound[in]; ok {
			return found
		}
	}
	return in.BestKnown
}

func (r *Results) with(spans []span) *Results {
	return &Results{all: r.all, spans: spans, columns: r.columns, choices: r.choices, selection: r.selection, view: r.view}
}

func (r *Results) each() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for _, s := range r.spans {
			for i := s.from; i < s.to; i++ {
				if !yield(&r.all.rows[i]) {
					return
				}
			}
		}
	}
}

// byInstance yields the rows of each instance in turn.
func (r *Results) byInstance() iter.Seq2[*Instance, *Results] {
	return func(yield func(*Instance, *Results) bool) {
		for from, to := 0, 0; from < len(r.spans); from = to {
			for to < len(r.spans) && r.spans[to].instance == r.spans[from].instance {
				to++
			}
			if !yield(r.all.instances[r.spans[from].instance], r.with(r.spans[from:to:to])) {
				return
			}
		}
	}
}

// Len returns the number of rows.
func (r *Results) Len() int {
	n := 0
	for _, s := range r.spans {
		n += int(s.to - s.from)
	}
	return n
}

// Failed returns the number of rows that failed.
func (r *Results) Failed() int {
	n := 0
	for row := range r.each() {
		if row.Error != "" {
			n++
		}
	}
	return n
}

// Rows returns the rows, ordered by instance, method and run. The slice may be
// shared and must not be changed.
func (r *Results) Rows() []Row {
	n := r.Len()
	if n == len(r.all.rows) {
		return slices.Clip(r.all.rows)
	}
	rows := make([]Row, 0, n)
	for _, s := range r.spans {
		rows = append(rows, r.all.rows[s.from:s.to]...)
	}
	return rows
}

// Instances returns the instances that have rows, in order.
func (r *Results) Instances() []*Instance {
	var instances []*Instance
	for in := range r.byInstance() {
		instances = append(instances, in)
	}
	return instances
}

// Source returns the source of the rows' graphs and trees. It is nil for
// results that were read from a file.
func (r *Results) Source() Source { return r.all.source }
