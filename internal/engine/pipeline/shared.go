package pipeline

import (
	"fmt"
	"hash/fnv"
	"strings"
	"sync"
	"time"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/problem"
	"github.com/steinerbook/steinerbook/solver/bound"
	"github.com/steinerbook/steinerbook/solver/centrality"
	"github.com/steinerbook/steinerbook/solver/graph"
)

// SharedWork is the work on one instance that all its rows share.
type SharedWork struct {
	// ReadingTime counts against the time limit of a search.
	ReadingTime time.Duration
	// Cache, if set, keeps slow centralities between experiments.
	Cache Cache
	// Memory, if set, keeps centralities for the next sweep.
	Memory *Memory

	instance *instance.Instance
	problem  problem.Problem
	content  uint64
	whole    problemWork
	arcNote  sync.Once
}

// NewSharedWork returns the work on an instance, none of which is done yet.
func NewSharedWork(in *instance.Instance) *SharedWork {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(in.Checksum))
	return &SharedWork{instance: in, problem: instance.ProblemOf(in), content: hash.Sum64()}
}

// problemWork is the shared work on one problem: the instance's, or one that a stage has made of it.
type problemWork struct {
	key        string // of the stages that made it, for stored centralities
	network    once[problem.Network]
	reading    once[*graph.Graph]
	paths      once[centrality.Paths]
	weightNote sync.Once

	mu     sync.Mutex
	next   map[string]*once[state]
	scores map[string]*once[Scores]
	bounds map[bound.Options]*once[bound.Result]
}

// entry returns the work under a key, which it adds if need be.
func entry[K comparable, T any](mu *sync.Mutex, works *map[K]*once[T], key K) *once[T] {
	mu.Lock()
	defer mu.Unlock()
	if *works == nil {
		*works = map[K]*once[T]{}
	}
	if (*works)[key] == nil {
		(*works)[key] = new(once[T])
	}
	return (*works)[key]
}

// once is work that is done once and charged to the clock of every row that uses it.
type once[T any] struct {
	once    sync.Once
	value   T
	seconds float64
	err     error
}

func (s *once[T]) get(t *trial, compute func() (T, error)) (T, error) {
	before := t.elapsed()
	s.once.Do(func() {
		defer catch(&s.err)
		s.value, s.err = compute()
		s.seconds = t.elapsed() - before
	})
	t.setElapsed(before + s.seconds)
	return s.value, s.err
}

// catch turns a panic into the error of one row.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %s", strings.TrimPrefix(fmt.Sprint(cause), "panic: ")) // the interpreter has said it already
	}
}
