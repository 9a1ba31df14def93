"""Grötschel and Holland's cutting planes. `cbc` and `highs` each have a `solve`."""
