"""What a render shows: a case's files of fields, their labels, and the state to picture."""
from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

from ..command import BadInput
from ..fluids import Fluids
from .table import Curve


@dataclass
class Plan:
    """This travels to ParaView as JSON."""

    # Relative to the case: a mesh's .foam file, or an image's .vti files
    files: list[str]
    direction: str
    # The picture's time or state. None leaves the choice open.
    time: float | None
    # A sweep's states, and the label of each
    states: list[int] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    # The names of the fluids, and the one that wets if a displacement has placed them; else 0
    names: tuple[str, str] = ("fluid 1", "fluid 2")
    wetting: int = 0
    # The most frames of the animation
    frames: int = 60


def with_prefix(value: float, unit: str, prefixes: dict[int, str]) -> str:
    """Three digits, with the largest of these powers of ten that the value reaches."""
    size = float(f"{abs(value):.3g}") or 1
    power = max((power for power in prefixes if size >= float(f"1e{power}")), default=min(prefixes))
    return f"{value / 10 ** power + 0:.3g} {prefixes[power]}{unit}"


def label(curve: Curve, row: int) -> str:
    name = curve.name().capitalize() if curve.is_displacement() else \
        f"State {curve['state'][row]:.0f}"
    text = f"{name}: {curve.fluids.symbol('S', 1)} = {curve['saturation'][row]:.2f}"
    if "moving" in curve:
        first, second = (curve.kr(fluid, curve.directions()[0])[row] for fluid in "12")
        return (f"{text}, Ca = {curve['capillaryNumber'][row]:.3g}: apparent kr {first:.2f} and "
                f"{second:.2f}, " + ("travelling" if curve["moving"][row] else "at rest"))
    if "capillaryPressure" in curve and math.isfinite(pressure := curve["capillaryPressure"][row]):
        pressure *= 1 if curve.fluids.wetting == 1 else -1
        text += ", Pc = " + with_prefix(pressure, "Pa", {0: "", 3: "k", 6: "M"})
    return text + " (within a jump)" * bool(curve.in_jumps()[row])


def is_image(case: Path) -> bool:
    return (case / "constant/image/imageProperties").is_file()


def marker(case: Path) -> Path:
    """The empty file by which ParaView opens a mesh."""
    file = min(case.glob("*.foam"), default=case / (case.name + ".foam"))
    if not file.exists():
        file.touch()
    return file


def kept_states(case: Path) -> dict[int, Path]:
    """A file of each state that a sweep has kept. An image's are its fields."""
    if not is_image(case):
        return {int(file.parts[-3]): file for parent in ("", "processor0/")
                for file in case.glob(parent + "[0-9]*/uniform/cellState")
                if file.parts[-3].isdigit()}
    whole, middles = ({int(number): file
                       for file in (case / "postProcessing" / folder).glob(name + "*.vti")
                       if (number := file.stem[len(name):]).isdigit()}
                      for folder, name in (("fields", "state"), ("relPerm/slices", "middle")))
    return max(whole, middles, key=len)


def plan_sweep(case: Path, curves: list[Curve], direction: str, time: float | None) -> Plan | None:
    """None, unless the case has the fields of these curves' states."""
    kept = kept_states(case)
    # The state at which two branches meet is the first one's.
    rows = {int(state): (curve, row) for curve in reversed(curves) if "state" in curve
            for row, state in enumerate(curve["state"])}
    states = sorted(rows.keys() & kept.keys())
    # A mesh with only a few of those times has them from another solver.
    if not states or (len(states) < len(rows) and not is_image(case)):
        return None
    files = [kept[state] for state in states] if is_image(case) else [marker(case)]
    shown = [rows[state] for state in states]
    fluids, displaced = curves[0].fluids, curves[0].is_displacement()
    return Plan([str(file.relative_to(case)) for file in files], direction, time, states,
                [label(curve, row) for curve, row in shown],
                fluids.names if displaced else (fluids.label(1), fluids.label(2)),
                fluids.wetting * displaced)


def plan_case(case: Path, curves: list[Curve], direction: str, time: float | None) -> Plan:
    """The sweep, if there is one. But an image's single solution goes first if it is newer."""
    sweep, names = plan_sweep(case, curves, direction, time), Fluids.of_case(case).names
    if not is_image(case):
        return sweep or Plan([marker(case).name], direction, time, names=names)
    single = "postProcessing/fields/cell.vti"
    plans = [sweep] if sweep else []
    if (case / single).is_file():
        plans.append(Plan([single], direction, time, names=names))
    if not plans:
        raise BadInput(f"{case}: holds no fields. Run relPermSweep, or cellStokesFoam "
                       "-writeFields.")
    return max(plans, key=lambda plan: (case / plan.files[-1]).stat().st_mtime)
