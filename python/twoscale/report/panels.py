"""Plots of one sample's branches as an engineer reads them, beside a laboratory's points."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from matplotlib.axes import Axes

from .plots import COLOURS, MARKERS, escaped, plain, positive
from .sample import Sample
from .table import MEAN, Array, Curve

WATER, OIL, GREY = COLOURS[0], COLOURS[1], "#444444"
POINTS = "DPXv"


@dataclass
class Panels:
    sample: Sample
    measured: list[Curve]

    @property
    def curves(self) -> list[Curve]:
        return self.sample.table.curves

    def line(self, panel: Axes, curve: Curve, y: Array, colour: str, name: str,
             marker: str = "o", steps: tuple[Array, Array] | None = None,
             x: Array | None = None) -> None:
        """The last branch is drawn in full. States that are no equilibria are hollow. The line
        follows the finer steps, if there are any."""
        x = curve["saturation"] if x is None else x
        last = curve is self.curves[-1]
        size = 3.5 if last else 2.5
        style: dict[str, Any] = dict(color=colour, linestyle="-" if last else "--",
                                     linewidth=1.8 if last else 1.1)
        if steps:
            panel.plot(*steps, **style)
        panel.plot(x, y, **{**style, **({"linestyle": ""} if steps else {})},
                   marker=marker, markersize=size)
        # With several axes, the legend names each branch once, and not with every line.
        label = ", ".join(filter(None, (name, curve.name())))
        if name and len(self.sample.axes()) > 1:
            label = name * last
            if curve.name() not in panel.get_legend_handles_labels()[1]:
                panel.plot([], [], **{**style, "color": GREY}, label=curve.name())
        panel.plot([], [], **style, marker=marker, markersize=size, label=escaped(label))
        if curve.in_jumps().any():
            panel.plot(x[curve.in_jumps()], y[curve.in_jumps()], marker,
                       color=colour, markerfacecolor="white", markersize=size + 1)

    def points(self, panel: Axes, name: str, colour: str, label: bool,
               change: Callable[[Array], Array] = np.asarray) -> None:
        for i, curve in enumerate(self.measured):
            column = name.replace("??", 2 * "".join(curve.directions()[:1]))
            if column in curve:
                panel.plot(curve["saturation"], change(curve[column]), POINTS[i % len(POINTS)],
                           color=colour, markeredgecolor="black", markersize=6, zorder=3,
                           clip_on=False, label=plain(curve.label) * label)

    def colour(self, fluid: int, axis: str) -> str:
        """A layer's curves in its plane are paler."""
        pale = self.sample.normal() not in ("", axis)
        return ((WATER, OIL), (COLOURS[5], COLOURS[4]))[pale][fluid - 1]

    def on_axis(self, name: str, axis: str) -> str:
        return f"{name} {self.sample.along(axis)}".strip() if len(self.sample.axes()) > 1 else name

    def finish(self, panel: Axes, name: str, legend: bool = True, fluid: int = 1) -> None:
        fluids = self.sample.table.fluids
        known = self.curves[0].is_displacement() or bool(self.measured) or fluids.named
        panel.set(xlim=(0, 1), ylabel=escaped(name), xlabel=escaped(
            f"{fluids.name(fluid)} saturation" if known else f"saturation of fluid {fluid}"))
        panel.grid(alpha=0.3)
        if legend and panel.get_legend_handles_labels()[0]:
            panel.legend(fontsize=8, framealpha=0.6)

    def draw_kr(self, panel: Axes, change: Callable[[Array], Array]) -> None:
        for fluid, colour in (("1", WATER), ("2", OIL)):
            for curve in self.curves:
                axes = self.sample.axes()
                for axis in axes:
                    label = (curve.fluids.symbol("kr", int(fluid))
                             if curve.is_displacement() or curve.fluids.named else "kr" + fluid)
                    self.line(panel, curve, change(curve.kr(fluid, axis)),
                              self.colour(int(fluid), axis), self.on_axis(label, axis),
                              MARKERS.get(axis, "o") if len(axes) > 1 else "o")
                if axes == [MEAN]:
                    each = np.array([curve.kr(fluid, axis) for axis in curve.directions()])
                    named = fluid == "2" and curve is self.curves[-1]
                    panel.fill_between(
                        curve["saturation"], np.nan_to_num(change(each.min(axis=0)), nan=1e-6),
                        change(each.max(axis=0)), color=colour, alpha=0.15, linewidth=0,
                        label=f"spread over {', '.join(curve.directions())}" * named)
            self.points(panel, f"kr{fluid}_??", colour, fluid == "2", change)

    def linear(self, panel: Axes) -> None:
        self.draw_kr(panel, np.asarray)
        panel.set_ylim(bottom=min([0.0] + [float(np.nanmin(line.get_ydata()))
                                           for line in panel.lines if len(line.get_ydata())]))
        self.finish(panel, "relative permeability")

    def logarithmic(self, panel: Axes) -> None:
        self.draw_kr(panel, lambda values: positive(values, 1e-6))
        panel.set_yscale("log")
        self.finish(panel, "relative permeability", False)

    def pressure(self, panel: Axes) -> None:
        """The pressure of the fluid that invades, less that of the one that wets"""
        whole, fluids = self.sample.pressure_curves(), self.sample.table.fluids
        unit = -1e3 if fluids.wetting == 2 and self.curves[0].is_displacement() else 1e3
        for curve in self.curves:
            if "capillaryPressure" in curve:
                steps = whole.get(int(curve["branch"][0]))
                if steps:
                    # Drainage goes on beyond the table, to pressures that would dwarf it.
                    shown = np.abs(steps[1]) <= 1.001 * max(
                        np.nanmax(np.abs(one["capillaryPressure"])) for one in self.curves)
                    steps = (np.clip(steps[0][shown], curve["saturation"].min(),
                                     curve["saturation"].max()), steps[1][shown] / unit)
                mixed = np.abs(curve["saturation"] - 0.5) < 0.5 - 1e-9
                self.line(panel, curve, np.where(mixed, curve["capillaryPressure"] / unit, np.nan),
                          GREY, "", steps=steps)
        self.points(panel, "capillaryPressure", "white", True, lambda values: values / unit)
        panel.axhline(0, color="grey", linewidth=0.8)
        self.finish(panel, "capillary pressure [kPa]" if unit > 0 else
                    f"p({fluids.name(1)}) \u2212 p({fluids.name(2)}) [kPa]")

    def coupling(self, panel: Axes) -> None:
        """Each fluid's answer to a force on itself and on the other, in the last branch."""
        curve = self.curves[-1]
        for name, colour, style in (("kr11", WATER, "-"), ("kr12", WATER, ":"),
                                    ("kr21", OIL, ":"), ("kr22", OIL, "-")):
            if (f"{name}_{2 * curve.directions()[0]}" in curve
                    and (values := curve.kr(name[2:], self.sample.axes()[0])).any()):
                panel.plot(curve["saturation"], positive(values, 1e-6), color=colour,
                           linestyle=style, marker=".", label=name)
        if "cornerKr" in curve and curve["cornerKr"].any():
            panel.plot(curve["saturation"], positive(curve["cornerKr"], 1e-6), color=COLOURS[2],
                       linestyle="-.", label=escaped(curve.fluids.symbol(
                           "kr", curve.fluids.wetting)) + " in unresolved corners")
        panel.set_yscale("log")
        self.finish(panel, f"parts of kr, {curve.name()}".strip(", "))


def misfit(curve: Curve, measured: Curve, axis: str) -> tuple[float, int]:
    """The rms difference in kr, and the number of values."""
    differences = np.concatenate([
        np.interp(measured["saturation"], curve["saturation"], curve.kr(k, axis))
        - measured[f"kr{k}_{2 * measured.directions()[0]}"] for k in "12"])
    return float(np.sqrt(np.nanmean(differences ** 2))), int(np.isfinite(differences).sum())
