"""The picture of one or several sweeps."""
from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..command import replacing
from .sample import Sample
from .table import MEAN, Array, Curve

# Okabe and Ito's colours, which colour-blind readers can tell apart
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = {"x": "o", "y": "s", "z": "^", MEAN: "o"}


def escaped(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics."""
    return text.replace("$", r"\$")


def plain(text: str) -> str:
    """The same, and keep it from hiding a label that starts with an underscore."""
    return "\u200b" + escaped(text)


def distinct_directions(curve: Curve) -> list[str]:
    """Leave out directions whose curves would lie on those of the first."""
    first, *others = curve.directions()
    return [first] + [axis for axis in others if any(
        np.abs(curve[f"kr{k}_{axis * 2}"] - curve[f"kr{k}_{first * 2}"]).max() > 2e-3
        for k in "12")]


def noticeable_drift(curve: Curve) -> float:
    """A scale for M on which the solver's tolerance does not look like a result."""
    names = ("K1_" + 2 * curve.directions()[0], "interfacialArea", "capillaryPressure")
    if not all(name in curve for name in names):
        return 0
    return float(1e-3 * np.prod([np.abs(curve[name]).max() for name in names]))


def positive(values: Array, noise: float = 0) -> Array:
    """What a logarithmic axis can show."""
    return np.where(values > noise, values, np.nan)


def draw(curve: Curve, mean: bool, panels: list[Axes], index: int, alone: bool,
         held: bool) -> None:
    _, x = curve.abscissa()
    prefix = "" if alone else f"{curve.label} {curve.name()}".strip()

    def line(panel: Axes, y: Array, name: str, fluid: int = 1, axis: str = "x") -> None:
        panel.plot(x, y, color=COLOURS[(fluid - 1 if alone else index) % len(COLOURS)],
                   linestyle="-" if fluid == 1 else "--", marker=MARKERS[axis],
                   markersize=4, markerfacecolor=None if axis in ("x", MEAN) else "white",
                   label=plain(", ".join(filter(None, (prefix, name)))))

    for fluid in (1, 2):
        for axis in [MEAN] if mean else distinct_directions(curve):
            name = f"mean kr{fluid}" if mean else f"kr{fluid}_{axis * 2}"
            name += f" ({curve.fluids.name(fluid)})" * curve.fluids.named
            line(panels[0], curve.kr(str(fluid), axis), name, fluid, axis)
            if held:
                line(panels[1], positive(curve.kr(str(fluid), axis)), name, fluid, axis)
        if alone and curve.drags():
            # A fluid's kr is the sum of its answers to a force on itself and on the other.
            for forced in (fluid, 3 - fluid):
                name = f"kr{fluid}{forced}_{curve.directions()[0] * 2}"
                for panel, y in zip(panels, (curve[name], positive(curve[name], 1e-5))):
                    panel.plot(x, y, color=COLOURS[fluid - 1], linewidth=1, label=name,
                               linestyle="-." if forced == fluid else ":")
        for axis in "xyz":
            if not held and (name := f"M{fluid}_{axis}") in curve:
                line(panels[1], curve[name], name, fluid, axis)
    if "interfacialArea" in curve:
        area = curve["interfacialArea"]
        line(panels[2], area, "")
        if "capillaryPressure" in curve:
            line(panels[3], np.where(area > 0, curve["capillaryPressure"], np.nan), "")


def plot(samples: list[Sample], file: Path, title: str) -> None:
    curves = [curve for sample in samples for curve in sample.table.curves]
    means = [sample.axes() == [MEAN] for sample in samples for _ in sample.table.curves]
    figure = Figure(figsize=(12, 6.4), constrained_layout=True)
    named = figure.subplot_mosaic([["kr", "kr", "M", "M"], ["kr", "kr", "A", "pc"]])
    panels = [named[key] for key in ("kr", "M", "A", "pc")]
    # Held interfaces have no drifts, and their kr falls over several decades.
    held = all(curve.holds_interfaces() for curve in curves)
    for index, curve in enumerate(curves):
        draw(curve, means[index], panels, index, len(curves) == 1, held)

    variable, x = curves[0].abscissa()
    for panel, name in zip(panels, (
            "apparent " * ("moving" in curves[0]) + "relative permeability",
            "relative permeability" if held else "capillary drift M [m/s]",
            "interfacial area [1/m]", "capillary pressure $p_2 - p_1$ [Pa]")):
        panel.set_xlabel(escaped(f"saturation of {curves[0].fluids.label(1)}")
                         if variable == "saturation" else variable)
        panel.set_ylabel(name)
        panel.grid(alpha=0.3)
        if variable != "saturation" and x.min() > 0 and x.max() > 30 * x.min():
            panel.set_xscale("log")
    low, high = panels[1].get_ylim()
    least = max(map(noticeable_drift, curves))
    if held:
        panels[1].set_yscale("log")
        panels[1].set_xlim(panels[0].get_xlim())
    elif high - low < least:
        panels[1].set_ylim(-least, least)
    for rate in np.concatenate([curve.columns.get("mobilisingca", []) for curve in curves]):
        if np.isfinite(rate):
            panels[0].axvline(rate, color="grey", linestyle=":", label=f"mobilised at {rate:.3g}")
    panels[0].axhline(1, color="grey", linewidth=0.8)
    panels[0].legend(fontsize=9)
    if panels[1].lines and not held:
        panels[1].legend(fontsize=8, ncol=2)
    figure.suptitle(plain(title))
    with replacing(file) as draft:
        figure.savefig(draft, dpi=90)
