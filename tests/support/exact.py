"""Exact solutions."""
import numpy as np
from scipy.integrate import cumulative_trapezoid, trapezoid


def layered_flow(alpha, mu, slip=(0, 0)):
    """K1 and K2 of a unit slit, by quadrature of (mu u')' = -1."""
    y = np.linspace(0, 1, 200001)
    a = alpha(y)
    viscosity = mu[1] + (mu[0] - mu[1]) * a
    length = slip[1] + (slip[0] - slip[1]) * a
    parts = [length[0] * s[0] + cumulative_trapezoid(s, y, initial=0)
             for s in (-y / viscosity, 1 / viscosity)]
    ends = [u[-1] + length[-1] * s / viscosity[-1] for u, s in zip(parts, (-1, 1))]
    u = parts[0] - parts[1] * ends[0] / ends[1]
    return np.array([trapezoid(a * u, y), trapezoid((1 - a) * u, y)])


def buckley_leverett(fractional_flow, places):
    """The entropy solution for fluid 1 entering fluid 2, at places in units of
    the distance that the mean flow has covered (Osher's formula)."""
    s = np.linspace(0, 1, 4001)
    return s[np.argmax(fractional_flow(s) - np.outer(places, s), axis=1)]
