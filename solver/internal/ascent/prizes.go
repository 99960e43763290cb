package ascent

import (
	"math"
	"slices"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/solver/internal/model"
)

// budgets extends the ascent to prizes, after Leitner, Ljubić, Luipersbeck and
// Sinnl (2018). A tree enters a set or loses the prizes in it, so the sets around
// a vertex can be charged no more than its prize.
//
// Here a vertex whose set takes in another active one waits until that one has
// spent its prize, and two that reach each other pool their prizes. So a cluster
// of many small prizes is scanned about as often as one terminal.
// Pooling is sound because each of the two then reaches the other over saturated arcs: every
// set that is charged later holds both, so a tree that does not enter it loses both prizes.
type budgets struct {
	account []int32 // by vertex: its latest account, or unknown
	// accounts starts with one for each of Dual.leaves. Pooling closes two and opens another.
	accounts []account
	waiters  [][]int32 // by number among the leaves: those that wait for it
	number   []int32   // by vertex, among the leaves
	limit    float64   // on the charge of one turn
	// load is, by vertex, the charge to the sets that hold it. It is nil if there is a root.
	load []float64
}

type account struct {
	left   float64
	pooled int32 // the account that took over what was left, or unknown
}

// newBudgets charges at once the prizes that no edge is light enough to collect.
func (a *ascender) newBudgets(options Options) *budgets {
	g, n := a.graph, a.graph.NumVertices()
	b := &budgets{
		account: slices.Repeat([]int32{unknown}, n), number: make([]int32, n),
		waiters: make([][]int32, len(a.leaves)), limit: math.Inf(1),
	}
	if a.Root == NoRoot {
		b.load, b.limit = make([]float64, n), options.Upper
	}
	for i, t := range a.leaves {
		b.account[t], b.number[t] = int32(i), int32(i)
		b.accounts = append(b.accounts, account{model.Prize(g, t), unknown})
	}
	for v, prize := range g.Prizes() {
		if prize > 0 && b.account[v] == unknown {
			a.Raw += prize
			for i := range a.into(v) {
				a.into(v)[i] -= prize
			}
			if b.load != nil {
				b.load[v] = prize
			}
		}
	}
	return b
}

// left returns the most that t's set can be charged in this turn.
func (b *budgets) left(t int32) float64 { return min(b.accounts[b.account[t]].left, b.limit) }

// isSpent reports whether t has no prize of its own to charge.
func (b *budgets) isSpent(t int32) bool { return b.account[t] == unknown }

// pool gives t the prize of v, which has joined its set at the given charge, if v was waiting for t.
func (a *ascender) pool(t, v int32, charge float64) {
	b := a.budgets
	if v == t || b.isSpent(v) || a.activeSource(v) != t {
		return
	}
	own, other, next := &b.accounts[b.account[t]], &b.accounts[b.account[v]], int32(len(b.accounts))
	sum := own.left + other.left // the turn's whole charge is taken from this when it ends
	own.left, own.pooled, other.pooled = own.left-charge, next, next
	b.accounts = append(b.accounts, account{sum, unknown})
	b.account[t], b.account[v] = next, unknown
}

// spend takes a turn's charge from t's prize. If that uses it up, those that waited for t are active again.
func (a *ascender) spend(t int32, charge float64, end ending) {
	b := a.budgets
	b.accounts[b.account[t]].left -= charge
	if b.load != nil {
		for _, v := range a.members {
			b.load[v] += charge - a.visits[v].at
		}
	}
	switch {
	case end == reached:
		if active := a.source[t]; int(active) != a.Root && active != t {
			b.waiters[b.number[active]] = append(b.waiters[b.number[active]], b.number[t])
		}
	case end == spent && charge < b.limit: // at the limit, no tree outside the set is of interest
		b.account[t] = unknown
		for stack := []int32{b.number[t]}; len(stack) > 0; {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if v := int32(a.leaves[i]); b.isSpent(v) {
				stack, b.waiters[i] = append(stack, b.waiters[i]...), nil
			} else {
				a.source[v] = v
				a.waiting.Push(i, float64(len(a.into(int(v)))))
			}
		}
	}
}

// finish fills in what a dual solution says about prizes.
//
// A tree need not enter the sets that hold its root. So without a root, one
// solution gives a bound for each leaf as the root, and the least of them holds.
func (a *ascender) finish() {
	b := a.budgets
	if b.load == nil {
		// A prize can be spent last of all in its pool, so it keeps the least that the pool ever had.
		for i, own := range slices.Backward(b.accounts) {
			if own.pooled != unknown {
				b.accounts[i].left = min(own.left, b.accounts[own.pooled].left)
			}
		}
		a.unspent = make([]float64, a.graph.NumVertices())
		for i, t := range a.leaves {
			a.unspent[t] = b.accounts[i].left
		}
		return
	}
	total := a.Raw
	a.Raw = model.Cost(a.graph, graph.Tree{})
	for _, t := range a.leaves {
		if a.Root == NoRoot || b.load[t] > b.load[a.Root] {
			a.Root, a.Raw = t, min(a.Raw, total-b.load[t])
		}
	}
	a.asRoot = b.load
	for v, load := range b.load {
		a.asRoot[v] = total - load - a.Raw
	}
	for _, t := range a.leaves {
		a.asRoot[t] = max(0, a.asRoot[t]) // only rounding makes it negative at a leaf
	}
}

// Without returns what a tree costs beyond the bound if it leaves v out.
func (d *Dual) Without(v int) float64 {
	if d.unspent == nil {
		return 0
	}
	return d.unspent[v]
}

// AsRoot returns what a tree costs beyond the bound and its reduced costs, if
// it is directed away from v. It is for a solution that was found with NoRoot,
// and may be negative where v is no leaf.
func (d *Dual) AsRoot(v int) float64 { return d.asRoot[v] }
