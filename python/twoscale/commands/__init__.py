"""The commands that make a case and run it."""
