"""Column generation: the master LP, pricing, bounds, dives and proofs."""
