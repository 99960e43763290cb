package results

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/spelling"
)

// Saved results come back from spreadsheets sorted, joined, retyped and with columns added.

// demoteRemarks makes plain columns of those that a user added, such as notes, so that they
// do not split tables. An axis has one value for a pipeline, or tells two runs of it apart.
func (s *allRows) demoteRemarks(columns []Column) {
	repeatsARun := sync.OnceValue(s.repeatsARun)
	for i := range columns {
		if c := &columns[i]; c.declared.Axis && !reserved(c.Name) && s.variesInAPipeline(*c) && !repeatsARun() {
			c.declared.Axis = false
		}
	}
}

func (s *allRows) variesInAPipeline(c Column) bool {
	values := map[string]string{}
	for _, m := range s.methods {
		value := c.Text(&Row{Method: m})
		if earlier, ok := values[m.Pipeline]; ok && earlier != value && m.Pipeline != "" {
			return true
		}
		values[m.Pipeline] = value
	}
	return false
}

func (s *allRows) repeatsARun() bool {
	type run struct {
		pipeline string
		number   int
		seed     int64
	}
	seen := map[run]bool{} // on the instance at hand
	for i, row := range s.rows {
		if i > 0 && row.Instance != s.rows[i-1].Instance {
			clear(seen)
		}
		key := run{row.Method.Pipeline, row.Run, row.Seed}
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}

// noteLookalikes points out a name that was probably mistyped in some rows.
func noteLookalikes(ctx context.Context, path string, instances []*Instance) {
	var names []string
	for _, in := range instances {
		names = append(names, strings.TrimPrefix(in.Set+"/"+in.Name, "/"))
	}
	slices.Sort(names)
	if a, b, found := spelling.Lookalikes(slices.Compact(names)); found {
		report.Notef(ctx, "%s: %q and %q are read as two instances; if they are one, spell them alike", path, a, b)
	}
}

// gather brings the rows of each instance, and of each method on it, together
// again, in the order of their first rows or their standings, which may be nil. What Save wrote stays as it is.
func gather(rows []Row, standings map[*Method]standing) {
	instances, methods, whole := map[*Instance]int{}, map[*Method]int{}, true
	last := map[*Method]*Instance{}
	for i, row := range rows {
		newInstance := i == 0 || row.Instance != rows[i-1].Instance
		if !newInstance && row.Method == rows[i-1].Method {
			whole = whole && row.Run >= rows[i-1].Run
			continue
		}
		whole = whole && last[row.Method] != row.Instance && (!newInstance || instances[row.Instance] == 0)
		whole = whole && (newInstance || standings[rows[i-1].Method].place <= standings[row.Method].place)
		last[row.Method] = row.Instance
		instances[row.Instance] = cmp.Or(instances[row.Instance], i+1)
		methods[row.Method] = cmp.Or(methods[row.Method], i+1)
	}
	if !whole {
		slices.SortStableFunc(rows, func(a, b Row) int {
			return cmp.Or(instances[a.Instance]-instances[b.Instance], standings[a.Method].place-standings[b.Method].place, methods[a.Method]-methods[b.Method], a.Run-b.Run)
		})
	}
}
