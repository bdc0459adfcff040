"""Plots, fits, simulator tables and renders of the results."""
