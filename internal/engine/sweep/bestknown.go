package sweep

import "math"

// sharpenBestKnown replaces a best known cost that was worked out from a rounded score by the least
// cost of a row, if the two agree up to that rounding. Or else an optimum of 0 could have a gap of -100%.
func (s *Sweep) sharpenBestKnown() {
	// A score with fewer than four decimals is too rough to call a higher cost the same.
	const mostAbove = 5e-5
	each := len(s.Programs) * len(s.Runs)
	for i, rounding := range s.roundings {
		if rounding == 0 {
			continue
		}
		least, first := math.Inf(1), s.index(i, 0, 0)
		for r := first; r < first+each; r++ {
			if s.filled[r] && s.Rows[r].Error == "" {
				least = min(least, s.Rows[r].Cost)
			}
		}
		if in := &s.Instances[i]; least >= in.BestKnown-rounding && least <= in.BestKnown+min(rounding, mostAbove) {
			in.BestKnown = least
		}
	}
}
