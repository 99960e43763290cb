// A goroutine that takes a lock again at once does not keep others from it.
package main

import (
	"fmt"
	"sync"
	"time"
)

// share has busy goroutines hold a lock nearly all the time, while another needs it five times.
func share(busy int, lock, unlock, lockOther, unlockOther func()) {
	var group sync.WaitGroup
	done := make(chan bool)
	for range busy {
		group.Go(func() {
			for {
				select {
				case <-done:
					return
				default:
					lock()
					time.Sleep(2 * time.Millisecond)
					unlock()
				}
			}
		})
		time.Sleep(time.Millisecond)
	}
	for turn := range 5 {
		time.Sleep(3 * time.Millisecond)
		lockOther()
		fmt.Print(turn)
		unlockOther()
	}
	close(done)
	group.Wait()
	fmt.Println()
}

func main() {
	var mutex sync.Mutex
	share(1, mutex.Lock, mutex.Unlock, mutex.Lock, mutex.Unlock)
	var shared sync.RWMutex
	share(3, shared.Lock, shared.Unlock, shared.RLock, shared.RUnlock)
	share(3, shared.RLock, shared.RUnlock, shared.Lock, shared.Unlock)
}
