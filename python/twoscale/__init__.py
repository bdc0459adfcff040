"""The commands that prepare cases and drive the solvers, and the reports of their results."""
