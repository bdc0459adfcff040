"""Lengths with their units."""
from __future__ import annotations

import math
import re

# The micro sign comes as itself, as the Greek letter, as Latin-1, and as ImageJ's escape.
UNITS = {1.0: "m meter metre", 1e-2: "cm centimeter centimetre", 1e-3: "mm millimeter millimetre",
         1e-6: "um \u00b5m \u03bcm \udcb5m \\u00b5m &#181;m micron micrometer micrometre",
         1e-9: "nm nanometer nanometre", 0.0254: "inch"}


def metres_in(unit: str) -> float:
    """The metres in a unit of length, in any of its usual spellings; 0 if it is none."""
    name = unit.strip().lower()
    name = name[:-1] if len(name) > 3 and name.endswith("s") else name
    return next((metres for metres, names in UNITS.items() if name in names.split()), 0)


def parse_lengths(text: str) -> list[float]:
    """The metres in a text such as 5.3um, 5.3e-6 or (5 5 10 um). A unit also holds for the bare
    numbers before it. There are none if the text is anything else."""
    lengths: list[float] = []
    bare: list[float] = []
    for number, unit in re.findall(r"(\+?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([^\s(),x]+)", text):
        if number and 0 < float(number) < math.inf:
            bare.append(float(number))
        elif bare and metres_in(unit):
            lengths += [float(f"{value * metres_in(unit):.15g}") for value in bare]
            bare = []
        else:
            return []
    return [] if lengths and bare else lengths + bare


def shown_length(metres: float) -> str:
    factor, unit = ((1e9, "nm") if metres < 1e-7 else (1e6, "um") if metres < 1e-3
                    else (1e3, "mm") if metres < 1 else (1, "m"))
    return f"{factor * metres:.5g} {unit}"
