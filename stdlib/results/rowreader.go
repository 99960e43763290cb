package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/internal/engine/rows"
)

// reader collects the rows of a file.
type reader struct {
	csv    *textfile.CSV
	places map[string]int // of the columns that are no further axis
	axes   []int
	added  addedReader
	fields []string
	err    error // the first of the current row

	rows      []Row
	instances map[[5]string]*Instance
	methods   map[string]*Method
	methodKey []byte
	saved     map[*Method]savedMethod
	bestFound map[*Instance]float64
	versions  []string
	chosen    string
	choices   []choice
	lastError string
	held      int // bytes, beside the rows themselves
}

// About how many bytes each thing takes, with the maps and lists that find it.
const (
	rowBytes, detailBytes, measureBytes = 104, 96, 32
	instanceBytes, methodBytes          = 1024, 1024
	fieldBytes                          = 48 // of an instance or a method, beside its text
)

// memory estimates what the rows take, with the room for those to come.
func (f *reader) memory() int64 { return int64(cap(f.rows))*rowBytes + int64(f.held) }

// holdLine counts the current line, which an instance or a method keeps parts of.
func (f *reader) holdLine() {
	f.held += fieldBytes * (len(f.axes) + len(f.added.columns))
	for _, field := range f.fields {
		f.held += len(field)
	}
}

func newReader(csv *textfile.CSV) (*reader, error) {
	f := &reader{csv: csv, places: map[string]int{}, instances: map[[5]string]*Instance{}, methods: map[string]*Method{}, saved: map[*Method]savedMethod{}, bestFound: map[*Instance]float64{}}
	for i, key := range csv.Header {
		if key == "α" {
			key = "alpha"
		}
		_, repeated := f.places[key]
		switch {
		case key == "" || strings.HasPrefix(key, "unnamed_"): // the row numbers that R and pandas add
		case slices.Index(csv.Titles, csv.Titles[i]) < i:
			return nil, csv.Errorf("there are two columns named %s", textfile.Quote(csv.Titles[i]))
		case !repeated && reserved(key):
			f.places[key] = i
		case key == iterations && !slices.Contains(csv.Header, iterationsDone):
			f.places[iterationsDone] = i
		default:
			f.axes = append(f.axes, i)
		}
	}
	f.findLabels()
	return f, nil
}

func (f *reader) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

func (f *reader) text(column string) string {
	if i, ok := f.places[column]; ok {
		return f.fields[i]
	}
	return ""
}

func (f *reader) optional(column string) string {
	if field := f.text(column); !textfile.IsMissing(field) {
		return field
	}
	return ""
}

// number reads a standard column, of which only the seed can be negative.
func (f *reader) number(column string) float64 {
	x := f.parse(column, f.text(column))
	if x < 0 && column != "seed" {
		f.fail("%s: %s is out of range", column, textfile.Quote(f.text(column)))
	}
	return x
}

func (f *reader) parse(column, field string) float64 {
	if field == "" || textfile.IsMissing(field) {
		return math.NaN()
	}
	x, err := f.csv.Number(field)
	if err != nil {
		f.fail("%s: %w", column, err)
	} else if math.IsInf(x, 0) {
		f.fail("%s: %s is out of range", column, textfile.Quote(field))
	}
	return x
}

func (f *reader) whole(column string, unknown int64) int64 {
	if n, err := strconv.ParseInt(f.text(column), 10, 64); err == nil && (n >= 0 || column == "seed") {
		return n
	}
	x := f.number(column)
	if math.IsNaN(x) {
		return unknown
	}
	if x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		f.fail("%s: %s is not a whole number", column, textfile.Quote(f.text(column)))
	}
	return int64(x)
}

func (f *reader) readRow() {
	if f.text("instance") == "" {
		f.fail("the row names no instance: remove any totals or remarks")
	}
	if f.readRecord(); len(f.rows) == 0 {
		f.findAdded()
	}
	if len(f.rows) == maxRows {
		f.fail("%w", errTooManyRows)
	}
	row := Row{
		Instance: f.instance(), Method: f.method(), Run: int(f.whole("run", 1)), Seed: f.whole("seed", 0),
		Cost: f.number("cost"), LowerBound: f.number("lower_bound"),
		Seconds: f.number("seconds"), CentralitySeconds: f.number("centrality_seconds"), Error: f.message(f.optional("error")),
	}
	if n := f.whole(iterationsDone, 0); n != 0 {
		row.Detail, f.held = &Detail{Iterations: int(n)}, f.held+detailBytes
	}
	for _, c := range rows.Measured {
		if x := f.number(c.Name); !math.IsNaN(x) {
			rows.AddMeasure(&row, c.Name, x)
		}
	}
	f.readLabel(row.Method)
	f.readAdded(&row)
	switch status := f.text("status"); {
	case strings.EqualFold(status, "failed"):
		row.Error = cmp.Or(f.message(f.text("error")), "failed")
	case status != "" && !strings.EqualFold(status, "ok"):
		f.fail("status: %s is neither ok nor failed", textfile.Quote(status))
	case status != "" && row.Error != "":
		f.fail("the status is ok, but the row has an error")
	case row.Error == "" && math.IsNaN(row.Cost):
		f.fail("the row has no cost, and is not marked as failed")
	}
	f.rows, f.held = append(f.rows, row), f.held+measureBytes*len(rows.MeasuresOf(&row))
}

// message returns a row's error apart from its line. Rows that fail alike share one copy.
func (f *reader) message(text string) string {
	if text != "" && text != f.lastError {
		f.lastError, f.held = strings.Clone(text), f.held+len(text)
	}
	return f.lastError[:len(text)]
}

// readRecord reads the columns that say how the rows came about.
func (f *reader) readRecord() {
	if _, ok := f.places["format"]; ok {
		switch saved := f.whole("format", 0); {
		case saved == 0:
			f.fail("the row has no format: is the file cut short?")
		case saved > fileFormat:
			f.fail("the file has format %d, and this Steinerbook reads up to format %d: use version %s or later", saved, fileFormat, cmp.Or(f.text("version"), "unknown"))
		}
	}
	if v := f.text("version"); len(f.versions) < 10 && !slices.Contains(f.versions, v) {
		f.versions = append(f.versions, v)
	}
	if chosen := f.text("chosen"); len(f.rows) == 0 {
		f.chosen, f.choices = chosen, f.parseChoices(chosen)
	} else if chosen != f.chosen {
		f.fail("chosen: %s differs from the first row's %s: read the two experiments apart", textfile.Quote(chosen), textfile.Quote(f.chosen))
	}
}

func (f *reader) parseChoices(text string) []choice {
	var choices []choice
	for part := range strings.SplitSeq(text, " + ") {
		if part == "" {
			continue
		}
		var c choice
		part, failed, _ := strings.Cut(part, " failed=")
		part, runs, _ := strings.Cut(part, " of=")
		axis, folds, _ := strings.Cut(part, " folds=")
		c.axis = axis
		var err1, err2, err3 error
		c.folds, err1 = strconv.Atoi(cmp.Or(folds, "0"))
		c.failed, err2 = strconv.Atoi(cmp.Or(failed, "0"))
		c.runs, err3 = strconv.Atoi(cmp.Or(runs, "0"))
		if cmp.Or(err1, err2, err3) != nil {
			f.fail("chosen: cannot read %s", textfile.Quote(text))
		}
		choices = append(choices, c)
	}
	return choices
}

// parameters returns those of the row's problem, and their values as one text. In rows of other problems, a column of such a name is an axis.
func (f *reader) parameters() (own []rows.Parameter, values string) {
	kind := problem.Kind(strings.ToLower(f.optional("problem")))
	for _, p := range rows.Parameters {
		if !kind.Has(p.Rule) {
			continue
		}
		if i := slices.IndexFunc(f.axes, func(i int) bool { return f.csv.Header[i] == p.Name }); i >= 0 {
			f.places[p.Name] = f.axes[i]
			f.axes = slices.Delete(f.axes, i, i+1)
		}
		own, values = append(own, p), values+f.optional(p.Name)+" "
	}
	return own, values
}

func (f *reader) instance() *Instance {
	parameters, values := f.parameters()
	// macOS splits é into e and an accent, so a name may come in both forms.
	key := [5]string{norm.NFC.String(f.text("set")), norm.NFC.String(f.text("instance")), f.optional("checksum"), f.optional("problem"), values}
	bestKnown := f.number("best_known")
	if in := f.instances[key]; in != nil {
		if cmp.Compare(in.BestKnown, bestKnown) != 0 {
			f.fail("best_known: an earlier row of %s has another value", textfile.Quote(in.Name))
		}
		return in
	}
	in := &Instance{
		Set: key[0], Name: key[1], Checksum: key[2], BestKnown: bestKnown,
		Nodes: int(f.whole("nodes", 0)), Edges: int(f.whole("edges", 0)), Terminals: int(f.whole("terminals", 0)),
	}
	in.Problem = problem.Kind(key[3]).UnlessPlain()
	for _, p := range parameters {
		p.Set(in, int(f.whole(p.Name, 0)))
	}
	var err error
	if in.Proven, err = textfile.Bool(cmp.Or(f.optional("proven"), "false")); err != nil {
		f.fail("proven: %w", err)
	}
	if found := f.number("best_found"); math.IsNaN(bestKnown) && !math.IsNaN(found) {
		f.bestFound[in] = found
	}
	f.holdLine()
	f.instances[key], f.held = in, f.held+instanceBytes
	return in
}

func (f *reader) method() *Method {
	m := Method{Pipeline: f.text("pipeline"), Heuristic: cmp.Or(f.text("heuristic"), f.text("pipeline")), Centrality: cmp.Or(f.text("centrality"), "none"), Alpha: f.number("alpha")}
	key := strconv.AppendUint(f.methodKey[:0], math.Float64bits(m.Alpha), 16)
	for _, text := range [...]string{m.Pipeline, m.Heuristic, m.Centrality} {
		key = append(append(key, 0), text...)
	}
	for _, i := range f.axes {
		key = append(append(key, 0), f.fields[i]...)
	}
	f.methodKey = key
	if known := f.methods[string(key)]; known != nil {
		return known
	}
	method := m // a copy, so that only a new method is allocated
	for _, i := range f.axes {
		if !textfile.IsMissing(f.fields[i]) {
			method.Axes = append(method.Axes, Axis{Name: f.csv.Titles[i], Value: f.axisValue(f.fields[i])})
		}
	}
	f.holdLine()
	f.methods[string(key)], f.held = &method, f.held+methodBytes+len(key)
	return &method
}

// axisValue undoes what other programs do to numbers and truth values.
func (f *reader) axisValue(field string) string {
	if x, err := f.csv.Number(field); err == nil && (strings.Contains(field, ",") || strings.HasSuffix(field, ".0")) {
		return formatNumber(x)
	}
	if lower := strings.ToLower(field); lower == "true" || lower == "false" {
		return lower
	}
	return field
}

func (f *reader) results() (r *Results, err error) {
	standings, experiment := f.standings()
	gather(f.rows, standings)
	var axes []string
	for _, i := range f.axes {
		axes = append(axes, f.csv.Titles[i])
	}
	_, counted := f.places[iterationsDone]
	r = newResults(f.rows, axes, counted)
	r.all.version = strings.Join(f.versions, " ")
	if r.all.standings, r.all.experiment = standings, experiment; experiment == "" {
		r.all.inferStandings()
	}
	r.all.demoteRemarks(r.columns)
	r.columns = slices.DeleteFunc(r.columns, func(c Column) bool { return c.added }) // to come back in the file's order
	for _, c := range f.added.columns {
		if r, err = r.add(c, 0); err != nil {
			return nil, f.csv.Errorf("%s: %w", addedColumns, err)
		}
	}
	for in, cost := range f.bestFound {
		r.all.noteCost(in, cost)
	}
	r.choices = slices.DeleteFunc(f.choices, func(c choice) bool { return !slices.Contains(r.Columns(), c.axis) })
	return f.withLabels(r), nil
}
