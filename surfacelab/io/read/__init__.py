"""Read samples from a file as its owner saved it."""
