"""What the case tests, benchmarks and validation scripts share."""
