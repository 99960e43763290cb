package tune

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// raceOf races candidates whose gaps come from a function, and counts the rows that it asks for.
func raceOf(t *testing.T, candidates, instances, budget int, gap func(candidate, instance int) float64) (r *race, rows int) {
	r = &race{instances: instances, budget: budget, run: func(chosen []int, from, to, _ int) ([][]float64, error) {
		gaps := make([][]float64, len(chosen))
		for i, c := range chosen {
			for instance := from; instance < to; instance++ {
				gaps[i], rows = append(gaps[i], gap(c, instance)), rows+1
			}
		}
		return gaps, nil
	}}
	if err := r.start(candidates); err != nil {
		t.Fatal(err)
	}
	return r, rows
}

func TestARaceFindsThePlantedBestWithinItsBudget(t *testing.T) {
	for seed := range uint64(20) {
		noise := rand.New(rand.NewPCG(seed, 0))
		const best, budget = 13, 1500
		r, rows := raceOf(t, 40, 30, budget, func(c, instance int) float64 {
			return 10*float64(instance) + float64(max(c-best, best-c)) + 2*noise.NormFloat64()
		})
		if winner := r.order()[0]; winner != best || rows > budget || len(r.gaps[39]) > budget/3/40 {
			t.Errorf("seed %d: %d won in %d rows, of which the worst had %d", seed, winner, rows, len(r.gaps[39]))
		}
	}
}

func TestSmallWinsDoNotOutrankLargeLosses(t *testing.T) {
	for _, candidates := range []int{2, 3} {
		r, _ := raceOf(t, candidates, 40, 1000, func(c, instance int) float64 {
			if c != 1 && instance%20 == 0 {
				return 50
			} else if c != 1 {
				return 0.9
			}
			return 1
		})
		if winner := r.order()[0]; winner != 1 {
			t.Errorf("%d of %d won", winner, candidates)
		}
	}
}

func TestARaceEndsWhenRunsRepeatThemselves(t *testing.T) {
	r, rows := raceOf(t, 2, 10, 1_000_000, func(c, instance int) float64 { return float64((c + instance) % 2) })
	if rows != 40 || !slices.Equal(r.alive, []int{0, 1}) {
		t.Errorf("%d rows, and %v survived", rows, r.alive)
	}
}

// One candidate wins by 0.1 on 36 of 40 instances and loses by 50 on the others: the ranks
// are 666 to 154 in its favour, and its mean is the worse by two standard errors.
func TestOfTwoTheOneThatTheTestFavoursIsNotDropped(t *testing.T) {
	for favoured := range 2 {
		r, _ := raceOf(t, 2, 40, 1000, func(c, instance int) float64 {
			if c == favoured && instance%10 == 0 {
				return 51
			} else if c == favoured {
				return 0.9
			}
			return 1
		})
		if !slices.Equal(r.alive, []int{0, 1}) {
			t.Errorf("the test favours %d, and %v survived", favoured, r.alive)
		}
	}
}

func TestOfTwoTheOneThatIsBehindIsDropped(t *testing.T) {
	for best := range 2 {
		r, _ := raceOf(t, 2, 40, 1000, func(c, instance int) float64 { return float64((c ^ best) * (1 + instance)) })
		if !slices.Equal(r.alive, []int{best}) {
			t.Errorf("%d is better on every instance, and %v survived", best, r.alive)
		}
	}
}
