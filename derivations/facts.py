"""The textbook facts that a derivation may cite. The checker does not re-derive them, so they are listed."""

FACTS = {
    "independence": "the probability that independent events all occur is the product of their probabilities",
    "total-probability": "probabilities and means add up over disjoint cases",
    "inclusion-exclusion": "the inclusion–exclusion formula",
    "tail-formula": "the mean of a non-negative variable is the integral, or sum, of its survival function",
    "expectation": "expectation is linear and monotone",
    "memorylessness": "an exponential time has no memory",
    "renewal-reward": "the renewal–reward theorem",
    "wald": "Wald's identity for a sum stopped at a stopping time",
}
