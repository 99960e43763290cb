package kernel_test

import (
	"context"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// stopOnceWaiting runs a cell, and presses Stop when it prints "waiting".
func (k *live) stopOnceWaiting(cell string) {
	k.t.Helper()
	ctx, stop := context.WithCancel(k.t.Context())
	defer stop()
	k.mu.Lock()
	k.onShown = func(text string) {
		if strings.Contains(text, "waiting") {
			stop()
		}
	}
	k.mu.Unlock()
	if _, failure := k.try(ctx, cell); failure != "interrupted" {
		k.t.Fatalf("got %q, want an interrupt", failure)
	}
}

func TestStopEndsAStageThatWaits(t *testing.T) {
	interpretStages(t)
	for name, wait := range map[string]string{
		"WaitGroup": "var wg sync.WaitGroup; wg.Add(1); wg.Wait()",
		"Mutex":     "mu.Lock(); defer mu.Unlock(); mu.Lock()",
		"embedded":  "var s struct{ sync.Mutex }; s.Lock(); s.Lock()",
		"writer":    "rw.RLock(); defer rw.RUnlock(); rw.Lock()",
		"reader":    "rw.Lock(); defer rw.Unlock(); rw.RLock()",
		"Cond":      "mu.Lock(); defer mu.Unlock(); for c := sync.NewCond(&mu); ; { c.Wait() }",
		"Once":      "var once sync.Once; once.Do(func() { once.Do(func() {}) })",
		"Locker":    "var l sync.Locker = new(sync.Mutex); l.Lock(); l.Lock()",
		"pipe":      "r, _ := io.Pipe(); io.ReadAll(r)",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			k := start(t, t.TempDir(), settings.Flags{Workers: 2})
			k.run("let kept = 42", "var mu sync.Mutex\nvar rw sync.RWMutex", metric("", `func() float64 { fmt.Println("waiting"); `+wait+"; return 0 }()"))
			k.stopOnceWaiting(`load("sample") |> kmb |> measure(probe)`)
			if shown := k.run("fmt.Print(kept, mu.TryLock(), rw.TryLock())"); shown != "42 true true" {
				t.Errorf("the variable, and whether the locks are free: %s", shown)
			}
		})
	}
}

func TestAStoppedWaitLeavesNothingBehind(t *testing.T) {
	k := newStudy(t)
	const group = "var wg sync.WaitGroup"
	k.run(group, "var mu sync.Mutex\nvar once sync.Once\nslow, table := true, 0", `
		func fill() int { table = 1; for slow { fmt.Println("waiting"); select {} }; table = 2; return table }
		lazy := sync.OnceValue(fill)`)

	k.stopOnceWaiting(`wg.Add(1); go fmt.Println("waiting"); wg.Wait()`)
	k.run(group, "wg.Go(func() { time.Sleep(10 * time.Millisecond) }); wg.Wait()")

	k.stopOnceWaiting(`mu.Lock(); go fmt.Println("waiting"); mu.Lock()`)
	if shown := k.run("mu.Unlock(); time.Sleep(10 * time.Millisecond); mu.TryLock()"); shown != "true" {
		t.Error("the stopped cell took the lock")
	}

	k.stopOnceWaiting("once.Do(func() { fill() })")
	k.stopOnceWaiting("lazy()")
	if shown := k.run("slow = false; once.Do(func() { fill() }); fmt.Print(table, lazy())"); shown != "2 2" {
		t.Errorf("got %s", shown)
	}
}

func TestWaitsKeepTheirMeaning(t *testing.T) {
	k := newStudy(t)
	shown := k.run(`
		var wg sync.WaitGroup
		var mu sync.Mutex
		var rw sync.RWMutex
		var once sync.Once
		turn, sum, firsts, written := 0, 0, 0, false
		next := sync.NewCond(&mu)
		for i := range 8 {
			wg.Go(func() {
				once.Do(func() { time.Sleep(time.Millisecond); firsts++ })
				for range 100 {
					mu.Lock(); n := sum; runtime.Gosched(); sum = n + firsts; mu.Unlock()
				}
				mu.Lock()
				for turn != i { next.Wait() }
				turn++
				next.Broadcast()
				mu.Unlock()
				for done := false; !done; { // readers that overlap must not keep a writer out
					rw.RLock(); done = written; time.Sleep(time.Millisecond); rw.RUnlock()
				}
			})
		}
		mu.Lock(); for turn < 8 { next.Wait() }; mu.Unlock()
		rw.Lock(); written = true; rw.Unlock()
		wg.Wait()
		fails := sync.OnceFunc(func() { firsts++; panic("no") })
		for range 2 { func() { defer func() { fmt.Print(recover(), " ") }(); fails() }() }
		fmt.Print(sum, firsts)`)
	if shown != "no no 800 2" {
		t.Errorf("got %s", shown)
	}
}
