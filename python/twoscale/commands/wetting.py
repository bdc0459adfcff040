"""The fluids of a curve: their names, which of them wets, and the defaults that follow."""
from __future__ import annotations

import re

from ..command import BadInput
from ..fluids import kind_of
from .flags import Options, require, words_of

# The viscosity in Pa s and the tension against water in N/m: of air at 20 degrees C, and of a gas
# in a reservoir at about 100 bar. Oil's are the flags' own defaults.
BESIDE_WATER = {"air": (1.8e-5, 0.072), "gas": (1.5e-5, 0.06), "co2": (4e-5, 0.03),
                "oil": (2e-3, 0.03)}


def names(text: str) -> list[str]:
    words = words_of(text)
    require(len(words) == 2 == len(set(words))
            and all(re.fullmatch(r"\w[\w+.-]{0,39}", word) for word in words),
            "Give two different names of one word each, as in '(water air)'.")
    return words


def settle_properties(curve: Options) -> None:
    """Water and a fluid that is known by its name get their usual properties."""
    missing = [name for name in ("viscosities", "sigma") if name not in curve.given]
    if not curve.fluids or not missing:
        return
    kinds = ["co2" if kind_of(name) == "gas" and "co" in name.lower() else kind_of(name)
             for name in curve.fluids]
    other = kinds[kinds[0] == "water"]
    if "water" in kinds and other in BESIDE_WATER:
        viscosity, tension = BESIDE_WATER[other]
        usual = dict(viscosities=[1e-3 if kind == "water" else viscosity for kind in kinds],
                     sigma=tension)
        vars(curve).update({name: usual[name] for name in missing})
    elif kinds[0] in ("air", "gas", "co2") or kinds[1] in ("air", "gas", "co2"):
        raise BadInput(f"{curve.named}: the properties of {' and '.join(curve.fluids)} are not "
                       f"known. Give -{' and -'.join(missing)}.")
    print("{} and {} have viscosities of {:g} and {:g} Pa s, and a tension of {:g} N/m. "
          "-viscosities and -sigma give others.".format(*curve.fluids, *curve.viscosities,
                                                        curve.sigma))


def settle_wetting(curve: Options) -> None:
    """Every default is that of the wetting fluid, so swapping the fluids changes no result."""
    curve.firstWets = curve.drainageAngle < 90
    if any((angle < 90) != curve.firstWets for _, angle in curve.mineralDrainageAngles):
        raise BadInput(f"{curve.named}: one fluid must wet all walls in drainage, so "
                       "-mineralDrainageAngles must lie on the same side of 90 as -drainageAngle.")
    # No fluid advances at a smaller angle than it recedes at.
    if "floodAngle" not in curve.given:
        curve.floodAngle = (max(55, curve.drainageAngle) if curve.firstWets
                            else min(125, curve.drainageAngle))
    if "initialSaturation" not in curve.given and not curve.firstWets:
        curve.initialSaturation = 0.85
    if curve.initialSaturation == curve.firstWets:
        raise BadInput(f"{curve.named}: -initialSaturation cannot be {curve.initialSaturation:g}, "
                       "as drainage begins there. Give the saturation of fluid 1 at its end.")
    if not curve.firstWets and (vars(curve).get("porosity") or vars(curve).get("unresolved")):
        raise BadInput(f"{curve.named}: the unresolved pores of -porosity and -unresolved hold "
                       "fluid 1, so that must wet. Swap the fluids and their angles.")
