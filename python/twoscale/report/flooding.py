"""The picture of a Darcy-scale run: recovery, pressure drop and saturation profiles."""
from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib import cm
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..command import replacing
from ..fluids import Fluids
from ..record import Record
from .plots import COLOURS, escaped, plain
from .table import Array

HISTORY = Path("postProcessing/twoScaleDarcy")
PROFILES = Path("postProcessing/saturationProfiles")
TIME_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("s", 1))


def read_runs(folder: Path) -> dict[str, Array]:
    """The rows of the last run, and of those that it went on from."""
    age = {file: place for place, file in enumerate(Record(folder.parent.parent).files())}
    columns: dict[str, Array] = {}
    for file in sorted(folder.glob("[0-9]*/history.csv"),
                       key=lambda one: (age.get(one.absolute(), -1), float(one.parent.name))):
        names = file.read_text().splitlines()[1].split(",")
        rows = dict(zip(names, np.loadtxt(file, delimiter=",", skiprows=2, ndmin=2).T))
        kept = np.zeros(0, bool) if not columns else (columns["time"] < rows["time"][0]) & (
            columns["time"] <= float(file.parent.name) * (1 + 1e-5))
        columns = {name: np.append(columns.get(name, np.full(len(kept), np.nan))[kept], values)
                   for name, values in rows.items()}
    return columns


def draw_volumes(axes: Axes, time: Array, rows: dict[str, Array], names: list[str]) -> None:
    if rows["volume2"][0] >= rows["volume2"][-1]:
        axes.plot(time, rows["recovery"], color=COLOURS[1], label=f"recovery of {names[1]}")
    pores = rows["volume1"] + rows["volume2"]
    if rows["volume2"].max() < 0.1 * pores[0]:
        axes.plot(time, rows["volume2"] / pores, color=COLOURS[1],
                  label=f"mean saturation of {names[1]}")
    else:
        axes.plot(time, rows["saturation"], color=COLOURS[0],
                  label=f"mean saturation of {names[0]}")
    if "trappedVolume2" in rows:
        axes.plot(time, rows["trappedVolume2"] / pores, "--", color=COLOURS[1],
                  label=f"trapped {names[1]}")
    axes.set_ylabel("fraction")
    axes.legend()


def draw_pressures(axes: Axes, time: Array, rows: dict[str, Array], names: list[str]) -> None:
    if not np.isfinite(rows.get("pressureDrop", np.nan)).any():
        axes.plot(time, rows["pressureRange"] / 1e3, color="k")
        axes.set_ylabel("range of p [kPa]")
        return
    axes.plot(time, rows["pressureDrop"] / 1e3, color="k", label="as a gauge reads it")
    if np.any(rows["pressureDrop1"] != rows["pressureDrop2"]):
        axes.set_ylim(axes.get_ylim())
        for fluid in (1, 2):
            axes.plot(time, rows[f"pressureDrop{fluid}"] / 1e3, ":", color=COLOURS[fluid - 1],
                      label=f"in {names[fluid - 1]}")
        axes.legend()
    axes.set_ylabel("pressure drop [kPa]")


def draw_profiles(axes: Axes, rows: dict[str, Array], unit: tuple[str, float], name: str) -> None:
    axis = next(name for name in rows if name in "xyz")
    times = np.unique(rows["time"])
    shown = times[np.unique(np.linspace(0, len(times) - 1, 9).round().astype(int))]
    for i, time in enumerate(shown):
        chosen = rows["time"] == time
        axes.plot(rows[axis][chosen], rows["saturation"][chosen],
                  color=cm.viridis(0.9 * i / len(shown)), label=f"{time / unit[1]:.4g}")
    axes.set(xlabel=f"{axis} [m]", ylabel=f"saturation of {name}")
    axes.legend(title=unit[0], loc="center left", bbox_to_anchor=(1, 0.5))


def plot_run(case: Path, file: Path, title: str) -> None:
    rows, profiles = read_runs(case / HISTORY), read_runs(case / PROFILES)
    unit = next((one for one in TIME_UNITS if rows["time"][-1] > 3 * one[1]), TIME_UNITS[-1])
    figure = Figure(figsize=(13, 4.2), constrained_layout=True)
    panels = figure.subplots(1, 3 if profiles else 2)
    names = [escaped(name) for name in Fluids.of_case(case).names]
    draw_volumes(panels[0], rows["time"] / unit[1], rows, names)
    draw_pressures(panels[1], rows["time"] / unit[1], rows, names)
    for axes in panels:
        axes.set_xlabel(f"time [{unit[0]}]")
        axes.grid(alpha=0.3)
    if profiles:
        draw_profiles(panels[2], profiles, unit, names[0])
    figure.suptitle(plain(title))
    with replacing(file) as draft:
        figure.savefig(draft, dpi=90)
