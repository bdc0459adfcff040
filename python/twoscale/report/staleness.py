"""Whether a case still has the settings that its table was computed with."""
from __future__ import annotations

import re
from pathlib import Path

from ..command import BadInput
from ..dictionaries import digests, parse, read
from .table import TABLE

# For each dictionary, its name in the table's settings and the keywords that are compared
COMPARED = {
    "constant/transportProperties": ("transportProperties", (
        "fluid1", "fluid2", "sigma", "depth", "interfaceModel")),
    "system/relPermSweepDict": ("relPermSweepDict", (
        "distribution", "flood", "from", "to", "states", "values", "variable")),
    "system/setPhaseFieldDict": ("distribution", ("drainage",))}


def check_is_current(table: Path) -> None:
    """An entry with a macro or a directive cannot be compared."""
    case = table.resolve().parent.parent.parent
    line = re.search(r"(?m)^# settings:(.*)", read(table))
    if case / TABLE != table.resolve() or not line:
        return
    recorded = dict(item.partition("=")[::2] for item in line[1].split())
    for name, (prefix, keywords) in COMPARED.items():
        text = read(case / name) if (case / name).is_file() else ""
        if re.search("[#$]", str(parse(text))) or (
                prefix == "distribution" and "relPermSweepDict/distribution" in recorded):
            continue
        # Held interfaces need no densities, and the solver then takes them as 1.
        now = [digests(one) for one in (text, "fluid1 { rho 1; } fluid2 { rho 1; }" + text)]
        for keyword in keywords:
            if keyword in now[0] and recorded.get(f"{prefix}/{keyword}") not in (
                    None, now[0][keyword], now[1][keyword]):
                raise BadInput(f"{case / name}: '{keyword}' has been edited since {TABLE.name} was "
                               "computed. Run relPermSweep -restart first, or undo the edit.")
