package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/formula"
	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
)

// weights is a choice of the edges' weights.
type weights struct {
	title, remark string // for the note
	of            func(e int) float64
	missing       string                            // the cause to give for NaN
	eachWay       func(e int) (there, back float64) // if set, the weights of two arcs, of which a negative one is left out
	closed        func(e int) bool                  // if set, tells the edges to leave out
}

func unitWeights(remark string) weights {
	return weights{title: NoWeight, remark: remark, of: func(int) float64 { return 1 }}
}

func (c *collector) weightsIn(a *attribute) (weights, error) {
	column, err := c.column(a)
	return weights{title: a.String(), of: func(e int) float64 { return column[e] }}, err
}

// String is the title or, for a column without one, its position.
func (a *attribute) String() string { return cmp.Or(a.title, fmt.Sprint("column ", a.position)) }

// argument is how Options.Weight names the attribute.
func (c *collector) argument(a *attribute) string {
	if a.title == "" || c.named(a.title) != a {
		return strconv.Itoa(a.position)
	}
	return strconv.Quote(a.title)
}

// weights takes what the options ask for, or else the attribute that is named
// like a weight, or else the only one that can be meant.
func (c *collector) weights() (weights, error) {
	if c.file.Options.Weight != "" {
		return c.askedWeights()
	}
	named := c.namedLikeWeights()
	if len(named) == 0 {
		return c.onlyPossibleWeights()
	}
	if len(named) > 1 && weightRank(named[0].key) == weightRank(named[1].key) {
		return weights{}, c.ask("cannot tell which column holds the weights, of "+titlesOf(named), named)
	}
	if back := c.named("reverse_" + named[0].key); back != nil {
		return c.twoWayWeights(named[0], back)
	}
	w, err := c.weightsIn(named[0])
	if len(named) > 1 {
		w.remark = " (not " + titlesOf(named[1:]) + ")"
	}
	if missing := len(c.edges) - len(named[0].edges); missing > 0 && named[0].fallback != "" {
		w.remark += fmt.Sprintf(" (%s by default, for %s)", named[0].fallback, words.Count(missing, "edge"))
	}
	return w, err
}

// namedLikeWeights returns the best first.
func (c *collector) namedLikeWeights() []*attribute {
	named := slices.DeleteFunc(slices.Clone(c.attributes), func(a *attribute) bool { return a.notWeight != "" || weightRank(a.key) < 0 })
	slices.SortStableFunc(named, func(a, b *attribute) int { return weightRank(a.key) - weightRank(b.key) })
	return named
}

// wayBack returns the weights of the arcs against the edges, if a column that was asked for has them beside it.
func (c *collector) wayBack(forth *attribute) *attribute {
	if !c.file.Options.Directed {
		return nil
	}
	return c.named("reverse_" + forth.key)
}

// twoWayWeights reads pgRouting's cost and reverse_cost, of which a negative one closes that direction.
func (c *collector) twoWayWeights(forth, back *attribute) (weights, error) {
	there, err := c.column(forth)
	home, backErr := c.column(back)
	title := forth.title + " and " + back.title
	if !c.file.Options.Directed {
		title = "the lighter of " + title
	}
	return weights{
		title:   title,
		eachWay: func(e int) (float64, float64) { return there[e], home[e] },
		remark:  " (a negative one closes its direction)",
		closed:  func(e int) bool { return there[e] < 0 && !(home[e] >= 0) },
		of: func(e int) float64 {
			if there[e] < 0 || home[e] >= 0 && home[e] < there[e] {
				return home[e]
			}
			return there[e]
		},
	}, cmp.Or(err, backErr)
}

func (c *collector) onlyPossibleWeights() (weights, error) {
	var likely, doubtful, spoilt, passed []*attribute
	for _, a := range c.attributes {
		numeric := a.numbers > 0 && a.numbers >= a.texts || a.texts == 0 && looksNumeric(a.fallback)
		switch {
		case a.notWeight != "":
			if numeric && a.title != "" && a.notWeight != anEnd {
				passed = append(passed, a)
			}
		case numeric && a.doubt() != "":
			doubtful = append(doubtful, a)
		case numeric:
			likely = append(likely, a)
		case a.numbers+a.almostNumbers > 0:
			spoilt = append(spoilt, a)
		}
	}
	remark := ""
	if passed = append(passed, doubtful...); passed != nil {
		remark = " (not " + titlesOf(passed) + ")"
	}
	switch {
	case len(likely) == 1 && (doubtful == nil || !hasAny(doubtful[0].key, limitWords)):
		w, err := c.weightsIn(likely[0])
		if w.remark = remark; hasAny(likely[0].key, likenessWords) {
			w.remark += " (the tree avoids high values: to prefer them, give a formula such as weight = 1 / " + likely[0].key + ")"
		}
		return w, err
	case likely != nil || len(doubtful) > 1:
		both := slices.SortedFunc(slices.Values(append(likely, doubtful...)), func(a, b *attribute) int { return a.position - b.position })
		return weights{}, c.ask("cannot tell which column holds the weights, of "+titlesOf(both), both)
	case doubtful != nil:
		return weights{}, c.ask(fmt.Sprintf("%s may hold weights or %s", doubtful[0], doubtful[0].doubt()), doubtful)
	case spoilt != nil:
		_, err := c.column(spoilt[0])
		return weights{}, fmt.Errorf("%w: mend it or, if the edges have no weights, give weight = none", err)
	}
	return unitWeights(remark), nil
}

// manyRows are unlikely to hold 1, 2, 3 and so on by chance.
const manyRows = 8

// doubt returns what else than weights an attribute's values look like.
func (a *attribute) doubt() string {
	if hasAny(a.key, limitWords) {
		return "limits"
	}
	n := len(a.values)
	if hasAny(a.key, measureWords) || n < 2 || slices.ContainsFunc(a.values, func(x float64) bool { return x != math.Trunc(x) }) {
		return ""
	}
	low, high := slices.Min(a.values), slices.Max(a.values)
	counts := (low == 0 || low == 1) && high == low+float64(n-1) && slices.IsSorted(a.values) && len(slices.Compact(slices.Clone(a.values))) == n
	switch {
	case counts && (n >= manyRows || a.position == 1 && a.title == ""):
		return "row numbers"
	case n >= 3 && low >= 1800 && high <= 2100:
		return "years"
	case low >= 6e8 && high <= 2.2e9: // seconds from 1970, for the years 1989 to 2039
		return "dates"
	}
	return ""
}

func titlesOf(attributes []*attribute) string {
	titles := make([]string, len(attributes))
	for i, a := range attributes {
		titles[i] = a.String()
	}
	if len(titles) > 12 {
		return words.Some(titles, 12)
	}
	return strings.Join(titles, ", ")
}

// ask returns an error that shows the argument for each reading.
func (c *collector) ask(question string, choices []*attribute) error {
	var arguments []string
	for _, a := range choices[:min(len(choices), 3)] {
		arguments = append(arguments, "weight = "+c.argument(a))
	}
	return fmt.Errorf("%s: %s: give %s, or weight = none for 1 on every edge (on the command line, --weight)",
		c.file.name, question, strings.Join(arguments, " or "))
}

// named returns the attribute with a title, which may be spelled loosely, or nil.
func (c *collector) named(title string) *attribute {
	key := squeezed(keyOf(title))
	for _, matches := range []func(*attribute) bool{
		func(a *attribute) bool { return a.title == title },
		func(a *attribute) bool { return squeezed(a.key) == key && !strings.ContainsAny(title, "+-*/") },
	} {
		if i := slices.IndexFunc(c.attributes, matches); i >= 0 && key != "" {
			return c.attributes[i]
		}
	}
	return nil
}

// find returns the attribute that an argument names, by its title or by its position from 1.
func (c *collector) find(name string) (*attribute, error) {
	if a := c.named(name); a != nil {
		return a, nil
	}
	var titles []string
	for _, a := range c.attributes {
		if a.title != "" {
			titles = append(titles, a.title)
		}
	}
	position, err := strconv.Atoi(name)
	switch {
	case err == nil && position >= 1 && position <= len(c.attributes):
		return c.attributes[position-1], nil
	case err == nil:
		return nil, fmt.Errorf("there is no column %d, of %d numbered from 1", position, len(c.attributes))
	case titles == nil:
		return nil, fmt.Errorf("no column or attribute is named %s, as none has a name", textfile.Quote(name))
	}
	return nil, fmt.Errorf("no column or attribute is named %s%s", textfile.Quote(name), cmp.Or(spelling.Hint(name, titles), "; there are "+words.Some(titles, 20)))
}

// asked returns the attributes that Options.Weight reads, and its formula if it is one.
func (c *collector) asked() (used []*attribute, f *formula.Formula, err error) {
	text := c.file.Options.Weight
	if text == NoWeight || text == ZeroWeight && !c.hasWeightsCalledZero() {
		return nil, nil, nil
	}
	a, err := c.find(text)
	if err == nil {
		return []*attribute{a}, nil, nil
	}
	if f, parseErr := formula.Parse(text); parseErr == nil && len(f.Columns()) > 0 {
		for _, name := range f.Columns() {
			if a, err = c.find(name); err != nil {
				break
			}
			used = append(used, a)
		}
		if err == nil {
			return used, f, nil
		}
	}
	return nil, nil, fmt.Errorf("%s: in weight, %w", c.file.name, err)
}

// hasWeightsCalledZero leaves out the first of the columns 0, 1 and so on, as pandas calls them, which is an end.
func (c *collector) hasWeightsCalledZero() bool {
	a := c.named(ZeroWeight)
	return a != nil && a.notWeight != anEnd && (c.named("1") == nil || c.file.Options.Ends != nil)
}

func (c *collector) askedWeights() (weights, error) {
	used, f, err := c.asked()
	switch {
	case err == nil && used == nil && c.file.Options.Weight == ZeroWeight:
		return weights{title: ZeroWeight, of: func(int) float64 { return 0 }}, nil
	case err != nil || used == nil:
		return unitWeights(""), err
	case f == nil:
		if c.file.Options.Weight == ZeroWeight {
			c.notef("weight: the column called 0; rename it if every edge is to weigh 0")
		}
		if back := c.wayBack(used[0]); back != nil {
			return c.twoWayWeights(used[0], back)
		}
		return c.weightsIn(used[0])
	}
	w := weights{title: c.file.Options.Weight, missing: "the weight is missing or undefined"}
	var columnErr error
	w.of, err = formula.Number(f, func(name string) (formula.Column[int], error) {
		var column weights
		column, columnErr = c.weightsIn(c.named(name))
		return formula.Column[int]{Number: column.of}, columnErr
	})
	if err != nil && columnErr == nil {
		err = fmt.Errorf("%s: in weight, %w", c.file.name, err)
	}
	return w, err
}
