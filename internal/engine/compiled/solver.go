package compiled

// SolverDigest is a hash of the solver's source, which the binary embeds.
func SolverDigest() string { return embedded().digest }
