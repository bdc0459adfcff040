"""Brooks-Corey (Burdine) and van Genuchten (Mualem) fits to a pair of curves."""
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy.optimize import least_squares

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


@dataclass
class Fit:
    parameters: dict[str, float]
    standardErrors: dict[str, float]
    rmsError: float
    maxError: float


def fit(name: str, saturation: Array, wetting: Array, other: Array) -> Fit:
    """Fit both curves at once, against the wetting fluid's saturation."""
    model, parameter, (guess, low, high) = MODELS[name]

    def misfit(x: Array) -> Array:
        effective = np.clip((saturation - x[1]) / (1 - x[1] - x[2]), 0, 1)
        return np.ravel(model(effective, x[0]) - (wetting, other))

    best = least_squares(misfit, (guess, 0.05, 0.05),
                         bounds=((low, 0, 0), (high, 0.49, 0.49)))
    variance = 2 * best.cost / (len(best.fun) - 3)
    errors = np.sqrt(variance * np.abs(np.diag(np.linalg.pinv(best.jac.T @ best.jac))))
    names = (parameter, "residualWetting", "residualNonWetting")
    return Fit(dict(zip(names, best.x.tolist())), dict(zip(names, errors.tolist())),
               float(np.sqrt(np.mean(best.fun ** 2))), float(np.abs(best.fun).max()))
