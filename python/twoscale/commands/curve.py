"""The flags that describe a curve, and the dictionaries that they set."""
from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

from ..command import BadInput, warn
from .flags import (SIGMA, VISCOSITIES, Flag, Options, angles, choice, count, number, require,
                    to_float, words_of)
from .launch import facts_from
from .quantities import fluid_entries
from .wetting import names

SIDES = [axis + end for axis in "xyz" for end in ("Min", "Max")]
IN_DRAINAGE = (lambda angle: 0 <= angle <= 180 and angle != 90,
               "degrees through fluid 1, from 0 to 180: below 90 if it wets, and else above.")
IN_A_FLOOD = (lambda angle: 0 <= angle <= 180, "degrees through fluid 1, from 0 to 180.")
SWEEP = "relPermSweepDict"


def directions(text: str) -> str:
    require(re.fullmatch("[(), ]*([xyz][(), ]*)+", text.lower()), "Give one or more of x, y and z.")
    return "".join(dict.fromkeys(re.findall("[xyz]", text.lower())))


def capillary_numbers(text: str) -> list[float]:
    rates = [to_float(word) for word in words_of(text)]
    require(0 < len(rates) <= 20 and all(0 < rate <= 10 for rate in rates),
            "Give up to 20 positive numbers, none above 10, such as '(1e-4 1e-3 1e-2)'.")
    return sorted(set(rates))


def launcher(text: str) -> list[str]:
    require(text.split(), "It is empty. Give a command, such as srun.")
    return text.split()


def curve_flags(drainage: str) -> list[Flag]:
    """Those of the drainage affect the dictionary with this name."""
    return [
        Flag("directions", "axes", "Solve along these, and displace along the first (default: all "
             "that percolate)", directions, affects="fvSolution"),
        Flag("inlet", "side", "none for bulk states (default in 3-D), or xMin to zMax, where the "
             "invading fluid enters", choice("none", *SIDES), affects=drainage),
        Flag("displacement", "model", "phaseField (default) or network",
             choice("phaseField", "network"), "phaseField", drainage),
        Flag("interfaceModel", "name", "pinned (default), where the fluids drag each other along, "
             "or noSlip",
             choice("pinned", "noSlip", note=" permeable is for relPermSweep on a mesh."),
             "pinned", "transportProperties"),
        Flag("fluids", "(name name)", "What fluids 1 and 2 are called (default: water and oil)",
             names, affects="transportProperties"),
        VISCOSITIES, SIGMA,
        Flag("drainageAngle", "degrees", "The contact angle in drainage, through fluid 1 "
             "(default: 0). Above 90 that fluid invades.",
             number(IN_DRAINAGE[0], "Give " + IN_DRAINAGE[1]), 0, drainage),
        Flag("floodAngle", "degrees", "The same on the way back (default: 55 through the wetting "
             "fluid, or drainage's if that is more)",
             number(IN_A_FLOOD[0], "Give " + IN_A_FLOOD[1]), 55, SWEEP),
        Flag("agedAngle", "degrees", "For mixed wettability: the flood's angle on the walls that "
             "the invading fluid has touched", number(IN_A_FLOOD[0], "Give " + IN_A_FLOOD[1]),
             affects=SWEEP),
        Flag("mineralAngles", "(label degrees ...)", "The flood's angle on a scan's minerals with "
             "these labels, or on a mesh's patches", angles(*IN_A_FLOOD), [], SWEEP),
        Flag("mineralDrainageAngles", "(label degrees ...)", "The same in drainage",
             angles(*IN_DRAINAGE), [], drainage),
        Flag("initialSaturation", "fraction", "That of fluid 1 where drainage ends, and the flood "
             "starts (default: 0.15, or 0.85 if it invades)",
             number(lambda value: 0 <= value <= 1, "Give a fraction, not per cent."), 0.15, SWEEP),
        Flag("states", "n", "The number of points on each branch (default: 12)", count(2, 1000), 12,
             SWEEP),
        Flag("tolerance", "value", "The relative error of each permeability (default: 5e-4, and "
             "1 % for a scan's kr)",
             number(lambda value: 0 < value < 0.1, "Give a positive value below 0.1."),
             affects="fvSolution"),
        Flag("drainageOnly", "", "Compute drainage alone", affects=SWEEP),
        Flag("diffusivity", "", "Solve the diffusion problem of each state too", affects=SWEEP),
        Flag("capillaryNumbers", "(Ca ...)", "Drive the fluids at each of these too, such as "
             "'(1e-4 1e-3 1e-2)'. Ca is k |grad p| / sigma.", capillary_numbers, affects=SWEEP),
        Flag("quick", "", "Stop after the first, coarse curve"),
        Flag("writeFields", "", "Write each state's fields for ParaView"),
        Flag("noRender", "", "Leave ParaView's pictures out of the report"),
        Flag("compare", "file", "Show a laboratory's table in the report"),
        Flag("np", "n", "The number of ranks (default: all cores)", count(1)),
        Flag("launcher", "command", "What starts the ranks, such as 'srun --mpi=pmix' (default: "
             "mpirun)", launcher, ["mpirun"])]


def default_curve() -> Options:
    """What voxelToFoam's cases start with"""
    curve = Options(**{flag.name: flag.default for flag in curve_flags("")})
    vars(curve).update(tolerance=1e-4, initialSaturation=0.1, states=10, drainageOnly=True,
                       given={}, firstWets=True)
    return curve


def minerals_of(curve: Options) -> list[Any]:
    """The labels or patches that have angles of their own"""
    return [name for name, _ in curve.mineralAngles + curve.mineralDrainageAngles]


def settle_curve(curve: Options, file: object, facts: dict[str, Any]) -> None:
    """Choose the directions, the axis and the inlet that suit a geometry, unless flags have."""
    for name in ("floodAngle", "agedAngle", "mineralAngles"):
        if curve.drainageOnly and name in curve.given:
            warn(f"-{name} has no effect with -drainageOnly.")
    side = curve.inlet[0] if curve.inlet in SIDES else ""
    # A mesh's inlet and outlet give the flow's axis.
    inlet: str = facts.get("inlet", "")
    # A thin layer that is fed from one face is solved in its plane too.
    sides = dict(zip("xyz", facts["dims"]))
    if side and 1 < sides.pop(side) < min(sides.values()):
        curve.directions = curve.directions or side + facts["percolates"].replace(side, "")
    curve.directions = curve.directions or side or facts.get("plug") or "".join(
        sorted(facts["percolates"], key=inlet[:1].__ne__))
    curve.axis = side or curve.directions[0]
    for axis in curve.directions + curve.axis:
        if axis not in facts["percolates"]:
            raise BadInput(f"{file}: has no path along {axis}: its pore space does not percolate "
                           f"there. Choose -directions from {facts['percolates']}.")
    if not curve.inlet:
        curve.inlet = ("none" if 1 not in facts["dims"] else inlet if inlet[:1] == curve.axis
                       else curve.axis + "Min")


def limit_drainage(curve: Options, facts: dict[str, Any], draft: Path) -> None:
    """Refuse a saturation that drainage cannot reach, or raise the default one."""
    given = "initialSaturation" in curve.given
    if curve.inlet == "none" and not facts["reach"][curve.axis]:
        curve.inlet = curve.axis + "Min"
        warn("only unresolved pores join the open ones, so there are no bulk states. Drainage "
             f"begins at {curve.inlet}.")
    if curve.inlet not in ("none", *facts["reach"]):
        facts["reach"].update(facts_from(["dropClosedPores", "-inlet", curve.inlet],
                                         draft)["reach"])
    reach = facts["reach"][curve.axis if curve.inlet == "none" else curve.inlet]
    seen = facts["porosity"]
    porosity = max(seen, curve.porosity or 0)
    # Saturations are rounded up to four decimals, so that the user can type them back.
    if not given and porosity > seen:
        # The default is that of the pores that the scan shows.
        curve.initialSaturation = math.ceil(
            1e4 * (1 - (1 - curve.initialSaturation) * seen / porosity)) / 1e4
    lowest = math.ceil(1e4 * (1 - reach / (facts["sampleVolume"] * porosity)) - 1e-6) / 1e4
    if (curve.initialSaturation if curve.firstWets else 1 - curve.initialSaturation) >= lowest:
        return
    lowest = lowest if curve.firstWets else round(1 - lowest, 4)
    reason = (f"reaches only a saturation of {lowest:g}, as the other pores are unresolved or have "
              "no open path to the inlet.")
    if given or not reach:
        raise BadInput(f"{curve.named}: cannot be drained to -initialSaturation "
                       f"{curve.initialSaturation:g}. Drainage {reason} Give that or "
                       f"{'more' if curve.firstWets else 'less'}, or other -directions.")
    warn(f"drainage {reason} It stops there.")
    curve.initialSaturation = lowest


def curve_values(curve: Options) -> dict[str, Any]:
    """The values for the templates. An optional entry of the flood is None if there is no flood."""
    flood = dict(floodAngle=curve.floodAngle, agedAngle=curve.agedAngle, flood="",
                 mineralAngles=curve.mineralAngles or None)
    return dict(
        {**vars(curve), **(dict.fromkeys(flood) if curve.drainageOnly else flood)},
        noFlood="" if curve.drainageOnly else None, tolerance=curve.tolerance or 5e-4,
        axis=curve.axis if curve.inlet == "none" else None,
        wetting="fluid1" if curve.firstWets else None, start=int(curve.firstWets),
        **{f"name{k + 1}": f'name "{curve.fluids[k]}"; ' if curve.fluids else "" for k in (0, 1)},
        mineralDrainageAngles=curve.mineralDrainageAngles or None,
        **fluid_entries(curve.viscosities, curve.sigma))


def decomposition(dims: list[int], ranks: int = 2) -> dict[str, Any]:
    """The values of a decomposeParDict that cuts the longest side"""
    return dict(ranks=ranks, parts=[ranks if axis == dims.index(max(dims)) else 1
                                    for axis in range(3)])
