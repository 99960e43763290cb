package snapshot

import (
	"bytes"
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"testing"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
)

type only struct{ first int }

type node struct {
	link struct{ owner *node }
	pair [2]int
	next []node
}

// world has a variable of each kind, and many ways for them to share memory.
type world struct {
	single  only
	grid    [2][2]int
	windows [][]int
	ints    []*int
	pairs   []*[2]int
	links   []*struct{ owner *node }
	nodes   [][]node
	places  map[*int]int
	held    any
	whole   *only
}

// variables returns each field as a variable of its own.
func (w *world) variables() (list []reflect.Value) {
	v := reflect.ValueOf(w).Elem()
	for i := v.NumField() - 1; i >= 0; i-- { // so that pointers come before what they point into
		list = append(list, field(v, i))
	}
	return list
}

func drawWindow[T any](r *rapid.T, all []T) []T {
	from := rapid.IntRange(0, len(all)).Draw(r, "from")
	to := rapid.IntRange(from, len(all)).Draw(r, "to")
	return all[from:to:rapid.IntRange(to, len(all)).Draw(r, "capacity")]
}

func drawWorld(r *rapid.T) *world {
	w, nodes := &world{single: only{7}, grid: [2][2]int{{1, 2}, {3, 4}}, places: map[*int]int{}}, make([]node, 4)
	arrays := [][]int{{10, 11, 12, 13, 14, 15}, w.grid[0][:], w.grid[1][:]}
	for i := range nodes {
		nodes[i].link.owner, nodes[i].pair, nodes[i].next = &nodes[i], [2]int{20 + i, 30 + i}, drawWindow(r, nodes)
		arrays = append(arrays, nodes[i].pair[:])
	}
	for range rapid.IntRange(0, 8).Draw(r, "references") {
		array := rapid.SampledFrom(arrays).Draw(r, "array")
		i := rapid.IntRange(0, len(array)-2).Draw(r, "index")
		switch rapid.IntRange(0, 8).Draw(r, "kind") {
		case 0:
			w.windows = append(w.windows, drawWindow(r, array))
		case 1:
			w.ints = append(w.ints, &array[i])
		case 2:
			w.pairs = append(w.pairs, (*[2]int)(array[i:]))
		case 3:
			w.links = append(w.links, &nodes[i%len(nodes)].link)
		case 4:
			w.nodes = append(w.nodes, drawWindow(r, nodes))
		case 5:
			w.places = map[*int]int{&array[i]: i}
		case 6:
			w.held = drawWindow(r, array)
		case 7:
			w.ints = append(w.ints, &w.single.first)
		case 8:
			w.whole = &w.single
		}
	}
	return w
}

// observe lists what a program can tell of a world: each number that it reaches, and which of them are one.
func (w *world) observe() (facts []string) {
	numbers, visited := map[*int]int{}, map[*node]bool{}
	see := func(p *int) {
		if _, ok := numbers[p]; !ok {
			numbers[p] = len(numbers)
		}
		facts = append(facts, fmt.Sprintf("#%d=%d", numbers[p], *p))
	}
	seeAll := func(window []int) {
		facts = append(facts, fmt.Sprint(window == nil, len(window), cap(window)))
		for i := range cap(window) {
			see(&window[:cap(window)][i])
		}
	}
	var seeNodes func([]node)
	seeNode := func(n *node) {
		if seeAll(n.pair[:]); !visited[n] {
			visited[n], facts = true, append(facts, fmt.Sprint(n.link.owner == n))
			seeNodes(n.next)
		}
	}
	seeNodes = func(window []node) {
		facts = append(facts, fmt.Sprint(len(window), cap(window)))
		for i := range cap(window) {
			seeNode(&window[:cap(window)][i])
		}
	}
	see(&w.single.first)
	held, _ := w.held.([]int)
	for _, window := range append([][]int{w.grid[0][:], w.grid[1][:], held}, w.windows...) {
		seeAll(window)
	}
	for _, p := range w.ints {
		see(p)
	}
	for _, pair := range w.pairs {
		seeAll(pair[:])
	}
	for _, link := range w.links {
		facts = append(facts, fmt.Sprint(link == &link.owner.link))
		seeNode(link.owner)
	}
	for _, window := range w.nodes {
		seeNodes(window)
	}
	for p := range w.places {
		see(p)
	}
	return append(facts, fmt.Sprint(w.whole == &w.single))
}

func TestVariablesKeepTheirCapacityAndAllThatTheyShare(t *testing.T) {
	dynamic := func(held reflect.Value) (string, reflect.Value, error) { return "ints", held, nil }
	rapid.Check(t, func(r *rapid.T) {
		want, got := drawWorld(r), new(world)
		data, _, err := EncodeVariables(want.variables(), dynamic)
		if err == nil {
			err = DecodeVariables(data, map[string]reflect.Type{"ints": reflect.TypeFor[[]int]()}, got.variables())
		}
		if runtime.GC(); err != nil || !reflect.DeepEqual(got.observe(), want.observe()) {
			r.Fatalf("%v\n got %v\nwant %v", err, got.observe(), want.observe())
		}
		if again, _, _ := EncodeVariables(got.variables(), dynamic); !bytes.Equal(again, data) {
			r.Fatal("the same variables at other addresses have another snapshot")
		}
	})
}

func TestSlicesOfOneArrayAreWrittenOnce(t *testing.T) {
	words := make([]string, 20_000)
	var rows [][]string
	for i := range words {
		rows = append(rows, words[i:i+1])
	}
	data, _, err := EncodeVariables([]reflect.Value{reflect.ValueOf(&rows).Elem()}, nil)
	if err != nil || len(data) > 16*len(words) {
		t.Errorf("%d bytes, and %v", len(data), err)
	}
	hidden := []func(){nil, func() {}}[:1]
	_, failed, err := EncodeVariables([]reflect.Value{reflect.ValueOf(&rows).Elem(), reflect.ValueOf(&hidden).Elem()}, nil)
	if expect.Error(t, err, "a function"); failed != 1 {
		t.Errorf("variable %d is blamed", failed)
	}
}

func TestALongListNeedsNoDeepStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	type link struct{ next *link }
	const length = 20_000
	var want, got *link
	for range length {
		want = &link{want}
	}
	data, _, err := EncodeVariables([]reflect.Value{reflect.ValueOf(&want).Elem()}, nil)
	if err == nil {
		err = DecodeVariables(data, nil, []reflect.Value{reflect.ValueOf(&got).Elem()})
	}
	count := 0
	for ; got != nil; got = got.next {
		count++
	}
	if err != nil || count != length {
		t.Errorf("%d links arrived, and %v", count, err)
	}
}
