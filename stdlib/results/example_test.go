package results_test

import (
	"context"
	"fmt"
	"log"

	"github.com/steinerbook/steinerbook/stdlib/results"
)

func ExampleResults_Group() {
	r, err := results.Read(context.Background(), "testdata/format1.csv")
	if err != nil {
		log.Fatal(err)
	}
	cost, _ := r.Column("cost")
	groups, _ := r.Group("set", "heuristic")
	for _, g := range groups {
		fmt.Printf("%s, %s: %.0f, %d failed\n", g.Key[0].Text, g.Key[1].Text, g.Values(cost), g.Failed())
	}
	// Output:
	// B, sph: [82 123], 0 failed
	// B, search: [82], 0 failed
	// Netze, sph: [12345678], 0 failed
	// Netze, search: [], 1 failed
}
