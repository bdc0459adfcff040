"""The usual formulas, fitted to a pair of curves, and their end points."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Callable

import numpy as np
from scipy.optimize import least_squares

from .swof import NOISE, Swof
from .table import Array

Model = Callable[[Array, float], Array]


def brooks_corey(s: Array, index: float) -> Array:
    return np.array([s ** (3 + 2 / index), (1 - s) ** 2 * (1 - s ** (1 + 2 / index))])


def van_genuchten(s: Array, m: float) -> Array:
    rest = (1 - s ** (1 / m)) ** m
    return np.array([np.sqrt(s) * (1 - rest) ** 2, np.sqrt(1 - s) * rest ** 2])


# The model, its parameter's name, and that parameter's first guess and bounds
MODELS: dict[str, tuple[Model, str, tuple[float, float, float]]] = {
    "BrooksCorey": (brooks_corey, "lambda", (2, 0.1, 100)),
    "vanGenuchten": (van_genuchten, "m", (0.7, 0.05, 1)),
}


def corey(s: Array, x: Array) -> Array:
    return np.asarray(s ** x[0])


def let(s: Array, x: Array) -> Array:
    """Lomeland, Ebeltoft and Thomas (2005)."""
    return np.asarray(s ** x[0] / (s ** x[0] + x[1] * (1 - s) ** x[2]))


# Formulas for one fluid between its end points, with each parameter's guess and bounds
SHAPES: dict[str, tuple[Callable[[Array, Array], Array], dict[str, tuple[float, ...]]]] = {
    "Corey": (corey, {"n": (2, 0.2, 20)}),
    "LET": (let, {"L": (2, 0.2, 20), "E": (1, 1e-3, 1e3), "T": (1.5, 0.05, 20)}),
}


@dataclass
class Fit:
    parameters: dict[str, float]
    standardErrors: dict[str, float]
    rmsError: float
    maxError: float
    # A formula does not fit if a parameter has ended on a bound.
    fits: bool = True
    onBounds: list[str] = field(default_factory=list)

    def text(self) -> str:
        if not self.fits:
            return f"does not fit: {', '.join(self.onBounds)} on a bound"
        return ", ".join(f"{name} {self.parameters[name]:.3f}"
                         for name in self.standardErrors or self.parameters)


@dataclass
class EndPoints:
    """The water saturations between which each fluid flows, and its largest kr there."""

    waterFrom: float
    waterTo: float
    oilFrom: float
    oilTo: float
    krwMax: float
    kroMax: float

    @staticmethod
    def of(table: Swof, flood: bool) -> "EndPoints":
        """A flood's water ends where its oil does, as a simulator gets no further."""
        still = np.flatnonzero(np.maximum.accumulate(table.water) <= 1e-9)
        oil_end = int(np.searchsorted(table.saturation, table.oil_stops()))
        water_end = oil_end if flood else -1
        return EndPoints(*map(float, (
            table.saturation[still[-1] if still.size else 0], table.saturation[water_end],
            table.saturation[0], table.saturation[oil_end], table.water[water_end],
            table.oil[0])))

    def both_flow(self) -> bool:
        return (min(self.krwMax, self.kroMax) > NOISE
                and min(self.waterTo - self.waterFrom, self.oilTo - self.oilFrom) > 0)


def best_fit(misfit: Callable[[Array], Array], ranges: dict[str, tuple[float, ...]]) -> Fit:
    guess, low, high = np.transpose(list(ranges.values()))
    best = least_squares(misfit, guess, bounds=(low, high), x_scale=guess, gtol=1e-12)
    variance = 2 * best.cost / max(len(best.fun) - len(guess), 1)
    errors = np.sqrt(variance * np.abs(np.diag(np.linalg.pinv(best.jac.T @ best.jac))))
    rms = float(np.sqrt(np.mean(best.fun ** 2)))
    # A residual saturation may really be 0.
    bound = [name for name, x, least, most in zip(ranges, best.x, low, high)
             if x > 0.99 * most or (x < 1.01 * least if least > 0 else x < 1e-4 and rms > 0.01)]
    return Fit(dict(zip(ranges, best.x.tolist())), dict(zip(ranges, errors.tolist())), rms,
               float(np.abs(best.fun).max()), not bound, bound)


def fit(name: str, saturation: Array, wetting: Array, other: Array) -> Fit:
    """Fit both curves at once, against the wetting fluid's saturation."""
    model, parameter, limits = MODELS[name]

    def misfit(x: Array) -> Array:
        effective = np.clip((saturation - x[1]) / (1 - x[1] - x[2]), 0, 1)
        return np.ravel(model(effective, x[0]) - (wetting, other))

    return best_fit(misfit, {parameter: limits, "residualWetting": (0.05, 0, 0.49),
                             "residualNonWetting": (0.05, 0, 0.49)})


def between(name: str, ends: EndPoints, saturation: Array, x: Array) -> Array:
    """krw and kro by one of the shapes. The water's parameters come first."""
    shape, water, oil = SHAPES[name][0], *np.split(x, 2)
    wet = np.clip((saturation - ends.waterFrom) / (ends.waterTo - ends.waterFrom), 0, 1)
    dry = np.clip((ends.oilTo - saturation) / (ends.oilTo - ends.oilFrom), 0, 1)
    return np.array([ends.krwMax * shape(wet, water), ends.kroMax * shape(dry, oil)])


def fit_between(name: str, table: Swof, ends: EndPoints) -> Fit:
    inside = table.saturation <= ends.waterTo
    found = best_fit(
        lambda x: np.ravel(between(name, ends, table.saturation[inside], x)
                           - (table.water[inside], table.oil[inside])),
        {key + fluid: limits for fluid in "wo" for key, limits in SHAPES[name][1].items()})
    found.parameters.update(vars(ends))
    return found


def fit_all(table: Swof, flood: bool) -> dict[str, Fit]:
    found = {}
    table = table.to_residual() if flood else table
    ends = EndPoints.of(table, flood)
    if len(np.unique(table.saturation)) > 2 and ends.both_flow():
        found.update({name: fit_between(name, table, ends) for name in SHAPES})
        found.update({name: fit(name, table.saturation, table.water, table.oil)
                      for name in MODELS})
    initial, residual = 1 - float(table.saturation[0]), 1 - float(table.saturation[-1])
    if flood:
        # A flood that leaves no oil has no finite C.
        land = {"C": 1 / residual - 1 / initial} if residual > 0 else {}
        found["Land"] = Fit({**land, "initialOil": initial, "residualOil": residual}, {}, 0, 0)
    return found
