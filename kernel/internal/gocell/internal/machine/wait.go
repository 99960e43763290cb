package machine

import (
	"cmp"
	"container/list"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// These are the waits of package sync, in a form that an interrupt ends. They poll: a goroutine left
// asleep in a lock or a group would take the lock, or another's turn to wake, when a later cell uses it.

const (
	yields     = 20 // before the first sleep
	longestNap = time.Millisecond
	patience   = 10 * longestNap // a strict order would cost a nap for each turn
)

// waitUntil returns once ready does, or panics if the calling goroutine has to stop.
func (m *Machine) waitUntil(ready func() bool) {
	for try := 0; !ready(); try++ {
		if m.Poll(); try < yields {
			runtime.Gosched()
		} else {
			time.Sleep(min(time.Duration(try)*time.Microsecond, longestNap))
		}
	}
}

// Lock is the method of sync.Mutex.
func (m *Machine) Lock(mutex *sync.Mutex) { m.acquire(mutex, mutex.TryLock) }

// LockToWrite is the method Lock of sync.RWMutex.
func (m *Machine) LockToWrite(mutex *sync.RWMutex) { m.acquire(mutex, mutex.TryLock) }

// LockToRead is the method RLock of sync.RWMutex.
func (m *Machine) LockToRead(mutex *sync.RWMutex) { m.acquire(mutex, mutex.TryRLock) }

// acquire takes a lock through try. It gives way to those that came long before it, who would otherwise
// starve: they hardly ever look in the moment between another's Unlock and its next Lock.
func (m *Machine) acquire(lock any, try func() bool) {
	if (m.queues.length.Load() == 0 || m.queues.mayTry(lock, time.Now())) && try() {
		return
	}
	came, leave := m.queues.join(lock)
	defer leave()
	m.waitUntil(func() bool { return m.queues.mayTry(lock, came) && try() })
}

// queues has, for each lock, the times at which those that wait for it came, in order.
type queues struct {
	mu     sync.Mutex
	of     map[any]*list.List
	length atomic.Int64 // of all together
}

func (q *queues) join(lock any) (came time.Time, leave func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.of == nil {
		q.of = map[any]*list.List{}
	}
	queue := cmp.Or(q.of[lock], list.New())
	q.of[lock], came = queue, time.Now()
	place := queue.PushBack(came)
	q.length.Add(1)
	return came, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		if queue.Remove(place); queue.Len() == 0 {
			delete(q.of, lock)
		}
		q.length.Add(-1)
	}
}

func (q *queues) mayTry(lock any, came time.Time) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	queue := q.of[lock]
	return queue == nil || came.Sub(queue.Front().Value.(time.Time)) < patience
}

// WaitForGroup is the method Wait of sync.WaitGroup.
func (m *Machine) WaitForGroup(group *sync.WaitGroup) {
	state := field[atomic.Uint64](group, "state") // its upper half is the counter
	m.waitUntil(func() bool { return state.Load()>>32 == 0 })
	group.Wait() // which orders memory
}

// WaitForCond is the method Wait of sync.Cond. A stop wakes all that wait, each of which has to check its condition anyway.
func (m *Machine) WaitForCond(cond *sync.Cond) {
	run, woken := m.thread(innermost()).run, make(chan struct{})
	defer close(woken)
	go func() {
		select {
		case <-woken:
			return
		case <-run.stopped:
		}
		for end := time.Now().Add(grace); time.Now().Before(end); { // again and again, as the first may come before the wait
			cond.Broadcast()
			select {
			case <-woken:
				return
			case <-time.After(longestNap):
			}
		}
	}()
	cond.Wait()
}

// DoOnce is the method Do of sync.Once. A call that a stop cut short does not count, so no later cell takes half its work for the whole.
func (m *Machine) DoOnce(once *sync.Once, f func()) {
	done := field[atomic.Bool](once, "done")
	if done.Load() {
		return
	}
	mutex := field[sync.Mutex](once, "m")
	m.Lock(mutex)
	defer mutex.Unlock()
	if done.Load() {
		return
	}
	defer func() {
		value := recover()
		if p, ok := value.(*Panic); !ok || !p.Fatal {
			done.Store(true)
		}
		if value != nil {
			panic(value)
		}
	}()
	f()
}

// OnceFunc is that of package sync, over DoOnce.
func (m *Machine) OnceFunc(f func()) func() {
	var once sync.Once
	var failure any
	return func() {
		m.DoOnce(&once, func() {
			defer func() {
				if failure = recover(); failure != nil {
					panic(failure)
				}
			}()
			f()
		})
		if failure != nil {
			panic(failure)
		}
	}
}

// field returns an unexported field of one of Go's own structs. The tests of the waits fail if a version of Go has none such.
func field[F, S any](of *S, name string) *F {
	found, ok := reflect.TypeFor[S]().FieldByName(name)
	if !ok || found.Type != reflect.TypeFor[F]() {
		panic(&Panic{Value: &Unsupported{reflect.TypeFor[S]().String(), "this version of Go lays it out in another way"}, Fatal: true})
	} else if of == nil {
		panic(ErrNil)
	}
	return (*F)(unsafe.Add(unsafe.Pointer(of), found.Offset))
}
