"""Open a scan in any format, segment it, and check what it shows."""
