package machine

import (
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
func (m *Machine) Lock(mutex *sync.Mutex) { m.waitUntil(mutex.TryLock) }

// writers counts those that wait for each sync.RWMutex, which holds back new readers.
type writers struct {
	mu      sync.Mutex
	waiting map[*sync.RWMutex]int
}

func (w *writers) add(mutex *sync.RWMutex, n int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.waiting == nil {
		w.waiting = map[*sync.RWMutex]int{}
	}
	if w.waiting[mutex] += n; w.waiting[mutex] == 0 {
		delete(w.waiting, mutex)
	}
}

func (w *writers) await(mutex *sync.RWMutex) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.waiting[mutex] > 0
}

// LockToWrite is the method Lock of sync.RWMutex.
func (m *Machine) LockToWrite(mutex *sync.RWMutex) {
	if !mutex.TryLock() {
		m.writers.add(mutex, 1)
		defer m.writers.add(mutex, -1)
		m.waitUntil(mutex.TryLock)
	}
}

// LockToRead is the method RLock of sync.RWMutex.
func (m *Machine) LockToRead(mutex *sync.RWMutex) {
	m.waitUntil(func() bool { return !m.writers.await(mutex) && mutex.TryRLock() })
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
