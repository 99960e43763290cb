package format

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/spelling"
	"github.com/steinerbook/steinerbook/internal/base/textfile"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/steiner"
)

// A Problem line has no sign of groups: SteinLib calls files so in which they have been turned into terminals.
var groupRule = rule{
	kind: problem.Group, title: "Group Steiner tree",
	lines: map[string]stpLine{
		"groups": {"terminals", func(r *stpReader, rest []byte) (err error) {
			r.claimedGroups, err = r.count(rest, "Groups", "groups", graph.MaxVertices)
			return err
		}},
		"tg": {"terminals", (*stpReader).member},
	},
	finish: (*stpReader).finishGroups,
	asked:  func(o Options) bool { return o.Groups != "" },
	follow: (*parsed).readGroups,
	rootUse: func(d *parsed) rootUse {
		if d.rules.Groups == nil {
			return 0
		}
		return joinsTerminals
	},
	beforeRoot: func(d *parsed, p steiner.Problem) (steiner.Problem, error) {
		if p.Groups == nil || d.root == nil || d.fromRoot || d.prizes != nil {
			return p, nil
		}
		return p.Rooted(*d.root)
	},
	write: writeGroups,
	mark: func(p steiner.Problem) vertexMark {
		names := map[int][]string{}
		for _, group := range p.Groups {
			for _, v := range group.Vertices {
				names[v] = append(names[v], group.Name)
			}
		}
		if len(names) == 0 {
			return vertexMark{}
		}
		return vertexMark{"group", "string", func(v int) string { return strings.Join(names[v], ", ") }}
	},
}

var groupColumn = sideColumn{noun: "group", ofNames: true, words: strings.Fields(
	"group groups group_id group_name net net_id net_name set cluster class category family complex pathway module region")}

// member reads "TG vertex group".
func (r *stpReader) member(rest []byte) error {
	v, rest, err := r.vertex(rest)
	if err != nil {
		return err
	}
	word, rest := cut(rest)
	group, err := strconv.Atoi(string(word))
	switch {
	case len(word) == 0:
		return fmt.Errorf("vertex %d has no group; is the file cut short?", v+1)
	case err != nil || group < 1:
		return fmt.Errorf("the group %s is not a number from 1", textfile.Quote(word))
	case r.seen["Groups"] > 0 && group > r.claimedGroups:
		return fmt.Errorf("there is no group %d, as line %d says Groups %d", group, r.seen["Groups"], r.claimedGroups)
	case r.members == nil:
		r.members, r.inGroups = map[int][]int{}, map[int]bool{}
	}
	r.members[group], r.inGroups[v] = append(r.members[group], v), true
	r.memberLines, r.ruleLines = r.memberLines+1, r.ruleLines+1
	return endOfLine(rest)
}

func (r *stpReader) finishGroups(called bool) error {
	if called && r.members == nil {
		return errOnlyCalled("of groups", "TG line")
	}
	for number := 1; number <= max(r.claimedGroups, len(r.members)); number++ {
		if r.members[number] == nil {
			return atLine{cmp.Or(r.seen["Groups"], r.seen["SECTION terminals"]), fmt.Errorf("group %d is empty: no TG line gives it a vertex", number)}
		}
		r.rules.Groups = append(r.rules.Groups, steiner.Group{Name: strconv.Itoa(number), Vertices: r.members[number]})
	}
	return nil
}

// readGroups keeps the groups in the order of their first rows.
func (d *parsed) readGroups(f *File) error {
	if d.displaceTerminals(f, "groups"); d.rules.Groups != nil {
		d.notef("the table's groups take the place of the file's")
	}
	err := d.readSideTable(f, f.Options.Groups, groupColumn, func(*sideTable) sideRow {
		places, listed := map[string]int{}, map[[2]int]bool{}
		d.rules.Groups = nil
		return func(v int, _, name string, _ int) error {
			if name = cleanName(name); textfile.IsMissing(name) {
				return errors.New("the group is missing: name one, or leave the row out")
			}
			key := cmp.Or(plainNumber(name), name) // pandas may write 2 as 2.0
			i, known := places[key]
			if !known {
				i = len(places)
				places[key], d.rules.Groups = i, append(d.rules.Groups, steiner.Group{Name: name})
			}
			if !listed[[2]int{i, v}] {
				listed[[2]int{i, v}], d.rules.Groups[i].Vertices = true, append(d.rules.Groups[i].Vertices, v)
			}
			return nil
		}
	})
	names := make([]string, len(d.rules.Groups))
	for i, group := range d.rules.Groups {
		names[i] = group.Name
	}
	if a, b, found := spelling.Lookalikes(names); found {
		d.notef("%s and %s are read as two groups: if they are one, spell them alike", textfile.Quote(a), textfile.Quote(b))
	}
	return err
}

// writeGroups numbers the groups from 1, and lists any other names in comments.
func writeGroups(w *stpWriter) {
	if len(w.Groups) == 0 {
		return
	}
	for _, group := range w.Groups {
		w.counted += len(group.Vertices)
	}
	w.firstLines = append(w.firstLines, fmt.Sprint("Groups ", len(w.Groups)))
	w.terminalLines = append(w.terminalLines, func(out *bufio.Writer) {
		for i, group := range w.Groups {
			if w.commented && group.Name != strconv.Itoa(i+1) {
				fmt.Fprintf(out, "# Group %d is %q\n", i+1, group.Name)
			}
			for _, v := range group.Vertices {
				fmt.Fprintln(out, "TG", v+1, i+1)
			}
		}
	})
}
