"""The picture of a pore-scale run's history."""
from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from ..command import replacing
from ..fluids import Fluids
from .flooding import read_runs
from .plots import COLOURS, plain

PORE_HISTORY = Path("postProcessing/phaseFieldHistory")


def plot_transient(case: Path, file: Path, title: str) -> None:
    rows, names = read_runs(case / PORE_HISTORY), Fluids.of_case(case).names
    # The pressure of an impulsive start would dwarf all that follows.
    later = rows["time"] - rows["time"][0] >= 1e-3 * np.ptp(rows["time"])
    rows = {name: values[later] for name, values in rows.items()}
    axis = max("xyz", key=lambda one: float(np.nansum(np.abs(
        [rows[f"velocity{k}_{one}"] for k in "12"]))))
    if "trappedVolume" in rows:
        rows["trapped"] = rows["trappedVolume"] / (rows["volume1"] + rows["volume2"])
    panels = {
        "saturation": dict(saturation=names[0], trapped="trapped"),
        "pressure [Pa]": dict(capillaryPressure="capillary, p2 - p1", pressureDrop="drop"),
        "velocity [m/s]": {**{f"velocity{k + 1}_{axis}": f"{names[k]}, along {axis}"
                              for k in (0, 1)}, "maxSpeed": "highest speed"},
        "interfacial area [1/m]": dict(interfacialArea="")}
    figure = Figure(figsize=(11, 7), constrained_layout=True)
    for axes, (label, lines) in zip(figure.subplots(2, 2).flat, panels.items()):
        for colour, (name, legend) in zip(COLOURS, lines.items()):
            if np.isfinite(rows.get(name, np.nan)).any():
                axes.plot(rows["time"], rows[name], color=colour, label=plain(legend))
        axes.set(xlabel="time [s]", ylabel=label)
        axes.ticklabel_format(axis="x", scilimits=(-2, 4))
        axes.grid(alpha=0.3)
        if len(lines) > 1:
            axes.legend()
    figure.axes[0].set_ylim(0, 1)
    figure.suptitle(plain(title))
    with replacing(file) as draft:
        figure.savefig(draft, dpi=90)
