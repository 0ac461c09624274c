"""One calculus of sums, products, integrals and limits. It proposes values, with evidence for the prover."""
