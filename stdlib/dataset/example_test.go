package dataset_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/steinerbook/steinerbook/solver/graph"
	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

func Example() {
	ctx := context.Background()
	sample, err := dataset.Load(ctx, "sample")
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range sample.Entries()[:2] {
		in, err := entry.Load(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(in, "and the optimum", in.BestKnown)
	}
	// Output:
	// sparse1: 60 nodes, 120 edges, 9 terminals and the optimum 63
	// sparse2: 80 nodes, 200 edges, 10 terminals and the optimum 51
}

func ExampleReadWith() {
	roads := strings.NewReader("from,to,km\nAsh,Birch,4\nBirch,Cedar,2.5\nAsh,Cedar,9\n")
	instances, err := dataset.ReadWith(context.Background(), dataset.Options{Terminals: []string{"Ash", "Cedar"}}, roads, "roads.csv")
	if err != nil {
		log.Fatal(err)
	}
	if err := instances[0].WriteSolution(os.Stdout, graph.Tree{0, 1}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// VALUE 6.5
	// Ash Birch
	// Birch Cedar
}
