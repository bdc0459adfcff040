"""A laboratory's points, measured against the branch that they belong to."""
from __future__ import annotations

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..dictionaries import parse, read
from .panels import misfit
from .sample import Sample
from .table import TABLE, Curve, read_table

# Mercury against its vapour: 0.485 N/m, at 140 degrees through the mercury
MERCURY_ADHESION = 0.485 * math.cos(math.radians(40))


def adhesion(table: Path) -> float | None:
    """sigma cos(theta) in the drainage of the case that a table belongs to."""
    def settings(name: str) -> dict[str, Any]:
        file = table.resolve().parents[len(TABLE.parts) - 1] / name
        return parse(read(file)) if file.is_file() else {}

    if table.resolve().parts[-len(TABLE.parts):] != TABLE.parts:
        return None
    distribution = settings("system/relPermSweepDict").get("distribution") \
        or settings("system/setPhaseFieldDict")
    try:
        sigma, angle = (float(text.split()[-1]) for text in (
            settings("constant/transportProperties").get("sigma", "none"),
            distribution.get("drainage", {}).get("contactAngle", "0")))
    except ValueError:
        return None
    return sigma * abs(math.cos(math.radians(angle)))


def pressure_ratios(curve: Curve, points: Curve) -> list[float]:
    """The computed Pc over the measured, where both are known and have one sign."""
    if "capillaryPressure" not in curve or "capillaryPressure" not in points:
        return []
    known = np.isfinite(curve["capillaryPressure"])
    computed = np.interp(points["saturation"], curve["saturation"][known],
                         curve["capillaryPressure"][known], np.nan, np.nan)
    return [float(ours / theirs) for ours, theirs in zip(computed, points["capillaryPressure"])
            if ours * theirs > 0]


def read_measured(file: Path, units: str, table: Path, curves: list[Curve]) -> list[Curve]:
    """Pressures that were measured with mercury are scaled to the case's fluids."""
    measured = read_table(file, file.name, units=units, gaps=True).curves
    start = file.name + "\n" + file.read_bytes()[:2000].replace(b"\0", b"").decode("latin1")
    if not re.search(r"mercury|micp|(?<![a-z])(s|pc)?_?hg(?![a-z])", start, re.IGNORECASE):
        return measured
    ours, ratios = adhesion(table), pressure_ratios(curves[0], measured[0])
    factor = ours / MERCURY_ADHESION if ours else 1
    # A laboratory may have scaled them already.
    if not ours or not ratios or np.median(ratios) > math.sqrt(factor):
        print(f"{file}: its pressures are taken as they stand, and not as mercury's.")
        return measured
    print(f"{file}: mercury's pressures are multiplied by {factor:.4g}, the ratio of "
          "sigma cos(theta) to that of 0.485 N/m and 140 degrees.")
    return [replace(one, columns={**one.columns,
                                  "capillarypressure": factor * one["capillaryPressure"]})
            for one in measured]


def is_drainage(points: Curve) -> bool:
    """By the branch's number, the file's name, or else by what only drainage has."""
    if points.branch or points.is_displacement() or points["branch"][0] > 1:
        return bool(points["branch"][0] == 1)
    if named := re.search("(drain|mercury|micp)|flood|imbib", points.label, re.IGNORECASE):
        return bool(named[1])
    if not points.directions():
        return bool(np.all(np.nan_to_num(points["capillaryPressure"]) >= 0))
    # A flood's oil has stopped well before water fills the rock.
    flows = points[f"kr2_{2 * points.directions()[0]}"] > 0
    return bool(points["saturation"].max() > 0.97
                or points["saturation"][flows].max(initial=0) > 0.85)


def compare(points: Curve, sample: Sample) -> str:
    """How far the points are from their branch, as a sentence."""
    curves = sample.table.curves
    own = curves[0] if curves[0].is_displacement() and is_drainage(points) else curves[-1]
    parts = []
    for axis in sample.axes() * bool(points.directions()):
        rms, count = misfit(own, points, axis)
        parts.append(f"rms difference {rms:.3f} over {count} values of kr {sample.along(axis)}")
    if ratios := pressure_ratios(own, points):
        parts.append(f"the computed Pc is {np.median(ratios):.3g} times the measured in the median "
                     f"of {len(ratios)} values, and {min(ratios):.3g} to {max(ratios):.3g} in all")
    if not parts:
        return f"{points.label}: has no Pc within the range of the computed ones."
    text = f"{points.label}: {'; '.join(parts)}"
    if len(curves) == 1 or not own.is_displacement():
        return text + "."
    return (f"{text}, against the {own.name()}. To choose the branch, put 'drainage' or "
            "'flood' into the file's name.")
