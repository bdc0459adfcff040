"""Van Genuchten's retention curve, as soil physics and fuel cell models take it."""
from __future__ import annotations

import numpy as np

from .fits import Fit, best_fit
from .table import Array, Curve

# Water at 20 degrees C: its weight in Pa/m, and its viscosity in Pa s
WEIGHT, VISCOSITY = 9790, 1.002e-3
RETENTION = ("The fluid that is retained", "Residual content, \u03b8r",
             "Saturated content, \u03b8s", "\u03b1 [1/m of water]", "\u03b1 [1/kPa]", "n",
             "Ks for water [m/s]", "rms in saturation")


def fit_retention(curve: Curve, axis: str) -> dict[str, Fit]:
    """S = Sr + (Smax - Sr) (1 + (alpha h)^n)^(1/n - 1), with the suction head h in metres of
    water. S is the saturation of the fluid that is mostly at the lower pressure."""
    if "capillaryPressure" not in curve or "porosity" not in curve:
        return {}
    mixed = np.abs(curve["saturation"] - 0.5) < 0.5 - 1e-9
    pressure = curve["capillaryPressure"][mixed]
    fluid = 1 if np.sum(pressure > 0) >= np.sum(pressure < 0) else 2
    head = np.maximum(pressure if fluid == 1 else -pressure, 0) / WEIGHT
    if np.count_nonzero(head) < 4:
        return {}
    saturation, most = curve.saturation(fluid)[mixed], float(curve.saturation(fluid).max())

    def misfit(x: Array) -> Array:
        effective = (1 + (x[0] * head) ** x[1]) ** (1 / x[1] - 1)
        return np.asarray(x[2] + (most - x[2]) * effective - saturation)

    guess = 1 / float(np.median(head[head > 0]))
    found = best_fit(misfit, {"alpha": (guess, guess / 100, 100 * guess), "n": (4, 1.01, 50),
                              "residual": (0.05 * most, 0, 0.95 * most)})
    # A curve may have no residual, however roughly it fits.
    found.onBounds = [name for name in found.onBounds
                      if name != "residual" or found.parameters[name] > most / 2]
    found.fits = not found.onBounds
    porosity = float(curve["porosity"][0])
    found.parameters.update(
        fluid=fluid, thetaR=porosity * found.parameters["residual"], thetaS=porosity * most,
        Ks=float(curve.diagonal("permeability", axis)[0]) * WEIGHT / VISCOSITY)
    return {"vanGenuchtenRetention": found}


def describe_retention(curve: Curve, fit: Fit) -> list[str]:
    """A column of the report's table, below the heads of RETENTION"""
    values = fit.parameters
    return [curve.fluids.name(int(values["fluid"])), *(f"{value:.4g}" for value in (
        round(values["thetaR"], 4), values["thetaS"], values["alpha"],
        1e3 * values["alpha"] / WEIGHT, values["n"], values["Ks"], fit.rmsError))
    ] if fit.fits else [fit.text(), *"-" * 7]
