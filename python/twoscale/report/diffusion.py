"""The diffusivities of a sweep: their plots, and the exponents of Archie and Bruggeman."""
from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .fits import Fit, best_fit
from .panels import GREY, Panels
from .plots import COLOURS, MARKERS, positive
from .sample import Sample
from .table import Array, Curve

# Its first guess and its bounds
EXPONENT: dict[str, tuple[float, ...]] = {"n": (2, 0.1, 30)}


def has_diffusivity(curve: Curve) -> bool:
    return "diffusivity1_" + 2 * curve.directions()[0] in curve


def relative(curve: Curve, fluid: int, axis: str) -> Array:
    return curve.diagonal(f"diffusivity{fluid}", axis) / curve.diagonal("diffusivity", axis)


def describe_pores(sample: Sample) -> list[list[str]]:
    """A table with a column for each axis. D = porosity^m is the law of both Archie and
    Bruggeman."""
    curve = sample.table.curves[0]
    porosity = curve["porosity"][0]
    values = np.array([curve.diagonal("diffusivity", axis)[0] for axis in sample.axes()])
    rows = {"Effective over free diffusivity, D": values, "Formation factor, 1 / D": 1 / values,
            "Tortuosity factor, porosity / D": porosity / values}
    if porosity < 1:
        rows["Exponent m in D = porosity^m"] = np.log(values) / np.log(porosity)
    return [["One fluid alone", *map(sample.along, sample.axes())],
            *([name, *(f"{value:.4g}" for value in row)] for name, row in rows.items())]


def fit_exponents(curve: Curve, axis: str) -> dict[str, Fit]:
    """Each is the n of a relative diffusivity S^n. Archie's is the water's, and is fitted to the
    logarithms, as in a laboratory. Bruggeman's is the other fluid's, which may be 0."""
    found, water = {}, curve.fluids.water
    saturation, values = curve.saturation(water), relative(curve, water, axis)
    if (used := (values > 0) & (saturation < 1 - 1e-6) & (saturation > 0)).sum() > 1:
        found["Archie"] = best_fit(
            lambda x: np.asarray(np.log(saturation[used] ** x[0] / values[used])), EXPONENT)
    rest, others = np.clip(1 - saturation, 0, 1), relative(curve, 3 - water, axis)
    if np.sum((others > 0) & (rest < 1)) > 1:
        found["Bruggeman"] = best_fit(lambda x: np.asarray(rest ** x[0] - others), EXPONENT)
    return found


def draw_diffusivities(panels: Panels, panel: Axes) -> None:
    for fluid in (1, 2):
        for curve in panels.curves:
            for axis in panels.sample.axes():
                panels.line(panel, curve, relative(curve, fluid, axis), panels.colour(fluid, axis),
                            panels.on_axis(curve.fluids.name(fluid), axis), MARKERS.get(axis, "o"))
    panels.finish(panel, "relative diffusivity")


def draw_resistivity(panels: Panels, panel: Axes) -> None:
    water = panels.sample.table.fluids.water
    for curve in panels.curves:
        for axis in panels.sample.axes():
            panels.line(panel, curve, 1 / positive(relative(curve, water, axis)), GREY,
                        panels.on_axis("", axis), MARKERS.get(axis, "o"),
                        x=positive(curve.saturation(water)))
    lowest = max(min(curve.saturation(water).min() for curve in panels.curves), 0.02)
    panel.plot([lowest, 1], [lowest ** -2, 1], ":", color=COLOURS[2], label="Archie, n = 2")
    panels.finish(panel, "resistivity index", fluid=water)
    ticks = [tick for tick in (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1) if tick > 0.8 * lowest]
    panel.set_xlim(0.8 * lowest, 1)
    panel.set(xscale="log", yscale="log")
    panel.set_xticks(ticks, map(str, ticks))
    panel.set_xticks([], minor=True)
