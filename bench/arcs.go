package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/steinerbook/steinerbook/stdlib/dataset"
)

// dapcstpSeconds is that solver's time for ACTMOD and JMPALMK together, in single runs on another 2-core machine.
const dapcstpSeconds = 2.26

// arcs needs STEINERBOOK_DATA, with the folder more. Each of its groups is a plain instance of WRP3 or WRP4 too, named without the g.
func (b *bench) arcs() error {
	header("set", "instances", "proven", "time of the proofs", "not proven")
	proven, subgraphs := map[string]bool{}, 0.0
	var missed float64
	for _, set := range []string{"ACTMOD", "JMPALMK", "GENE", "WRP3", "WRP4", "GROUP"} {
		d, err := dataset.Load(b.ctx, filepath.Join(os.Getenv("STEINERBOOK_DATA"), "more", set))
		if err != nil {
			return err
		}
		rows, err := b.onOneCoreEach(through(d, "exact(time = 10s)"))
		if err != nil {
			return err
		}
		var open []string
		took := 0.0
		for _, found := range rows {
			in := found.Instance
			if proven[in.Name] = found.Error == ""; !proven[in.Name] {
				if open = append(open, in.Name); !strings.HasPrefix(set, "WRP") && (set != "GROUP" || proven[in.Name[1:]]) {
					missed++
				}
			} else if took += found.Seconds; !(math.Abs(found.Cost-in.BestKnown) < 1e-6) { // scores are listed with six decimals
				return fmt.Errorf("exact gives %v on %s, and the listed optimum is %v", found.Cost, in.Name, in.BestKnown)
			}
		}
		if set == "ACTMOD" || set == "JMPALMK" {
			subgraphs += took
		}
		row(set, fmt.Sprint(len(rows)), fmt.Sprint(len(rows)-len(open)), seconds(took), strings.Join(open, ", "))
	}
	fmt.Println()
	atMost("not proven, but for groups whose plain form is not either", missed, 0)
	atMost("time on the connected subgraphs over dapcstp's, which is not run here", subgraphs/dapcstpSeconds, 2)
	return nil
}
