"""Triangle schemes, one to a file. Each ends as Bézier nets, which `bezier_surface` evaluates."""
