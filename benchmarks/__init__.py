"""Speed, memory and accuracy, each beside a peer: ``python -m benchmarks [NAME ...]``."""
