package instance

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/base/words"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/exact"
	"github.com/steinerbook/steinerbook/solver/heuristic"
	"github.com/steinerbook/steinerbook/solver/toolkit"
)

// giveOptimum applies the record that is of this very problem, if there is one.
// changed says that the file is marked as unlike a published one of its name.
func (s Source) giveOptimum(ctx context.Context, in *Instance, changed bool) error {
	all, err := s.Optima.Records(ctx)
	if err != nil {
		return err
	}
	all = in.inCosts(all)
	if i := slices.IndexFunc(all, func(r optima.Record) bool { return r.Checksum == in.Checksum && r.IsFor(kindOf(in)) }); i >= 0 {
		in.apply(all[i])
		return nil
	}
	kind, _ := kindOf(in)
	records := slices.DeleteFunc(slices.Clone(all), func(r optima.Record) bool {
		return !r.IsFor(kindOf(in)) || r.Checksum != "" && s.ChangesProblem() ||
			r.Published && (changed || kind.Lacking(problem.InSteinLib) != "")
	})
	i := slices.IndexFunc(records, func(r optima.Record) bool { return r.Fits(in.Nodes, in.Edges, in.Terminals) })
	if i < 0 {
		if len(records) > 0 {
			report.Warnf(ctx, "%s has %d nodes, %d edges and %d terminals, unlike the instance of that name at %s, whose optimum is not applied",
				in.Name, in.Nodes, in.Edges, in.Terminals, records[0].Where)
		}
		return nil
	}
	r := records[i]
	if r.Checksum != "" && r.Checksum != fileChecksum(s.Path) { // a table may well have a column of what sha256sum gives
		report.Warnf(ctx, "%s has another checksum than the instance of that name at %s, whose optimum is not applied", in.Name, r.Where)
		return nil
	}
	in.noteScore(ctx, r)
	replaced, open := s.departures(ctx, in, r)
	var objection string
	if replaced == "" && open != nil {
		objection = contradiction(ctx, in, r)
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case replaced != "":
		report.Notef(ctx, "%s: the optimum at %s is not applied, as the file's own %s are replaced", in.Name, r.Where, replaced)
	case objection != "":
		report.Warnf(ctx, "%s: the optimum at %s is not applied: with the %s given here, %s", in.Name, r.Where, words.List(open), objection)
	case open != nil:
		report.Notef(ctx, "%s: the optimum at %s is taken to be for the %s given here; a column checksum would say for certain", in.Name, r.Where, words.List(open))
		fallthrough
	default:
		in.apply(r)
	}
	return nil
}

// fileChecksum is "" if the file cannot be read.
func fileChecksum(path string) string {
	if !isRegular(path) {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func kindOf(in *Instance) (kind problem.Kind, hops int) {
	return ProblemOf(in).Kind(), problem.Hops(in.problem)
}

func (in *Instance) apply(r optima.Record) {
	if r.Upper != nil {
		in.BestKnown = *r.Upper
	}
	if r.Lower != nil {
		in.LowerBound = *r.Lower
	}
	in.Proven, in.rounding, in.scores = in.LowerBound == in.BestKnown, r.Rounding, r.Scores
}

// departures names what the options replace of the file's own, and what
// they give that the file lacks, so that nothing says whether r is for it.
func (s Source) departures(ctx context.Context, in *Instance, r optima.Record) (replaced string, open []string) {
	if s.Metric != "" && r.Metric == "" && r.Problem == "" {
		open = append(open, "metric")
	}
	withoutTerminals, withoutWeight, withoutEnds, withoutArcs, withoutCosts := s, s, s, s, s
	withoutTerminals.Terminals, withoutTerminals.TerminalsFile, withoutTerminals.Prizes, withoutTerminals.Root = nil, "", "", ""
	withoutTerminals.Groups, withoutWeight.Weight, withoutEnds.Ends, withoutCosts.VertexCosts = "", "", nil, ""
	withoutArcs.Directed, withoutArcs.Root = false, ""
	terminals := "terminals"
	if s.Groups != "" {
		terminals = "groups"
	} else if s.Prizes != "" || s.Root != "" && !s.Directed {
		terminals = "prizes"
	}
	for _, choice := range []struct {
		what    string
		given   bool
		without Source
	}{
		{terminals, s.GivesTerminals(), withoutTerminals}, {"weights", s.Weight != "", withoutWeight}, {"ends", s.Ends != nil, withoutEnds},
		{"directions", s.Directed, withoutArcs}, {"vertex costs", s.VertexCosts != "", withoutCosts},
	} {
		if !choice.given {
			continue
		}
		switch own, err := choice.without.read(report.To(ctx, nil)); {
		case err == nil && sameProblem(own, in):
		case err == nil && own.Lacks == nil && choice.what != "ends" && (r.Problem == "" || r.Problem == problem.OrSteiner(own.Problem, own.Graph).Kind()): // the file's own ends are only a guess, and the record may name the problem that the options make
			return choice.what, nil
		default:
			open = append(open, choice.what)
		}
	}
	return "", open
}

// sameProblem disregards the order of the terminals.
func sameProblem(n *format.Content, in *Instance) bool {
	a, b := n.Graph, in.Graph
	if n.Problem != nil || in.problem != nil || a.NumEdges() != b.NumEdges() {
		return New("", "", n).Checksum == in.Checksum
	}
	for e := range a.NumEdges() {
		if a.Edge(e) != b.Edge(e) {
			return false
		}
	}
	return slices.Equal(slices.Sorted(slices.Values(a.Terminals())), slices.Sorted(slices.Values(b.Terminals())))
}

// contradiction says why r cannot be of this instance, or is "" if a quick look finds no reason.
func contradiction(ctx context.Context, in *Instance, r optima.Record) string {
	p, g, plain := ProblemOf(in), in.Graph, in.problem == nil
	lower, upper := math.Inf(-1), math.Inf(1)
	switch solved, bounded := isQuickly(in); {
	case !bounded || in.Joinable() != nil:
	case solved:
		if best, err := p.Exact(ctx, exact.Limits{}); err == nil {
			lower, upper = p.Cost(best), p.Cost(best)
		}
	default:
		if plain {
			kit := toolkit.New()
			kit.Start(ctx, 1, 1)
			upper = g.Cost(heuristic.SPH(g, kit, true))
		}
		if found, err := p.Bound(ctx, bound.Options{}); err == nil {
			lower = found.Bound
		}
	}
	slack := func(x float64) float64 {
		if g.IntegerWeights() && plain {
			return 0
		}
		return max(halfLastDigit(x), 1e-8*x, r.Rounding)
	}
	switch {
	case r.Lower != nil && upper < *r.Lower-slack(*r.Lower):
		return "a tree costs only " + textfile.FormatCost(upper)
	case r.Upper != nil && lower > *r.Upper+slack(*r.Upper):
		return "no tree costs less than " + textfile.FormatCost(lower)
	}
	return ""
}

// halfLastDigit is by how much a number in a table may have been rounded.
func halfLastDigit(x float64) float64 {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return math.Pow10(-len(decimals)) / 2
}
