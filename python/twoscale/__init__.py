"""Plots, fits, simulator tables and renders of twoScaleFoam's results."""
