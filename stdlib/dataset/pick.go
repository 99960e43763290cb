package dataset

import (
	"fmt"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
)

// PickTerminals returns an instance for each of d's and each seed: the same graph with count
// terminals, drawn uniformly from its largest component. In a directed graph they are its root and vertices that
// this reaches or, without a root, are from the largest strongly connected component. With no seed, the seed is 1.
func PickTerminals(d *Dataset, count int, seeds ...int64) (*Dataset, error) {
	if count < 1 {
		return nil, fmt.Errorf("cannot pick %d terminals: the least is 1", count)
	}
	if len(seeds) == 0 {
		seeds = []int64{1}
	}
	var entries []Entry
	for _, e := range d.entries {
		for i, seed := range seeds {
			picked, err := instance.Picked(e, instance.Pick{Count: count, Seed: seed}, i > 0)
			if err != nil {
				return nil, err
			}
			entries = append(entries, picked)
		}
	}
	return newDataset(entries), nil
}
