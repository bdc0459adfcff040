"""The error of a curve's resolution: its difference from the curve on voxels of twice the size."""
from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..dictionaries import read
from ..record import COARSE, QUICK
from .sample import Sample
from .table import Array, Curve, read_table


def physics_of(table: Path) -> list[str]:
    """The settings that both tables must share"""
    return re.findall(r"(?:relPermSweepDict/(?!states)|distribution/(?!floodState)|directions=|"
                      r"transportProperties/(?!interfaceWidth))\S+",
                      "".join(re.findall("(?m)^# settings:.*", read(table))))


def at_states(fine: Curve, values: Array, coarse: Curve) -> Array:
    """The fine curve has more states, so it is the one to interpolate. nan beyond its ends."""
    return np.asarray(np.interp(coarse["saturation"], fine["saturation"], values, np.nan, np.nan))


def differences(sample: Sample) -> list[tuple[str, str]]:
    """Each quantity with its difference; none unless the coarse curve is of this very case."""
    table = sample.table
    file = table.file.with_name(COARSE)
    if (not file.is_file() or table.is_unfinished() or physics_of(file) != physics_of(table.file)
            or any(limit.startswith(QUICK) for limit in table.limits)):
        return []
    pairs = list(zip(read_table(file, "").curves, table.curves))
    coarse, fine = pairs[0]
    errors = [coarse.diagonal("permeability", axis)[0] / fine.diagonal("permeability", axis)[0] - 1
              for axis in sample.axes()]
    rows = [("Permeability", f"{100 * np.abs(errors).max():.2g} %")]
    for coarse, fine in pairs:
        errors = [np.abs(at_states(fine, fine.kr(k, axis), coarse) - coarse.kr(k, axis))
                  for axis in sample.axes() for k in "12"]
        pressure = fine["capillaryPressure"]
        misses = np.abs(at_states(fine, pressure, coarse) - coarse["capillaryPressure"])
        if np.isfinite(misses).any():
            rows += [(f"kr in the {fine.name()}, at most", f"{np.nanmax(errors):.2g}"),
                     (f"Pc in the {fine.name()}, in the median",
                      f"{np.nanmedian(misses):.3g} Pa of {np.median(np.abs(pressure)):.3g} Pa")]
    if fine.is_flood():
        ends = [curve.saturation(curve.fluids.invading).min() for curve in (coarse, fine)]
        rows.append((f"Residual {table.fluids.name(table.fluids.invading)}",
                     f"{abs(ends[1] - ends[0]):.3f}"))
    return rows
