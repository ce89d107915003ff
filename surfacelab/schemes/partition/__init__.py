"""The partition of unity, which blends local fits into one surface."""
