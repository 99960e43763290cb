package table_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/steinerbook/steinerbook/stdlib/dataset"
	"github.com/steinerbook/steinerbook/stdlib/table"
)

func ExampleClosure() {
	instances, err := dataset.Read(context.Background(), strings.NewReader("4 4 3\n0 1 5\n1 2 20\n2 3 10\n3 0 2\n0 2 3\n"), "ring")
	if err != nil {
		log.Fatal(err)
	}
	closure, err := table.Closure(context.Background(), dataset.Of(instances...))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(closure)
	// Output:
	// Metric closure of the terminals: ring
	// from  to  distance  in the spanning tree
	// ----  --  --------  --------------------
	// 0     2         12
	// 0     3          2  yes
	// 2     3         10  yes
	// The spanning tree of ring weighs 12.
}
