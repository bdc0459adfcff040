"""Flags whose values may have a unit. A bare number is in SI units, and is refused if no real
sample or fluid has it, as it was then meant in a laboratory's."""
from __future__ import annotations

import math
import re

from ..lengths import parse_lengths

TENSIONS = {"n/m": 1.0, "mn/m": 1e-3, "dyn/cm": 1e-3, "dyne/cm": 1e-3}
VISCOSITIES = {"pas": 1.0, "mpas": 1e-3, "cp": 1e-3, "upas": 1e-6}


def in_si(text: str, units: dict[str, float]) -> list[float]:
    """A unit also holds for the bare numbers before it. There are none if the text is anything
    else."""
    values: list[float] = []
    bare: list[float] = []
    text = re.sub(r"pa[ .*\u00b7]s", "pas", text.lower())
    for number, unit in re.findall(r"(\+?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|([^\s()]+)", text):
        if number and 0 < float(number) < math.inf:
            bare.append(float(number))
        elif bare and unit in units:
            values, bare = values + [float(f"{value * units[unit]:.15g}") for value in bare], []
        else:
            return []
    return [] if values and bare else values + bare


def is_bare(text: str) -> bool:
    return not re.search("[a-df-wyzA-DF-WYZ]", text)


def is_odd_tension(sigma: float) -> bool:
    """The limits here and below are those of unitSlips.C."""
    return sigma > 0.6


def are_odd_viscosities(mu: list[float]) -> bool:
    return max(mu) >= 0.25 and min(mu) >= 0.01


def tension(text: str) -> float:
    if len(values := in_si(text, TENSIONS)) != 1:
        raise ValueError("Give a positive value in N/m, or with its unit, such as 30mN/m."
                         + " Use a decimal point." * ("," in text))
    if is_bare(text) and is_odd_tension(values[0]):
        raise ValueError(f"A bare number is in N/m, and no fluids have so much. Give its unit, as "
                         f"in {text}mN/m.")
    return values[0]


def viscosities(text: str) -> list[float]:
    if len(values := in_si(text, VISCOSITIES)) != 2:
        raise ValueError("Give two positive values in Pa s, or with their unit, as in '(1 2 cP)'."
                         + " Use a decimal point." * ("," in text))
    if is_bare(text) and are_odd_viscosities(values):
        raise ValueError("Bare numbers are in Pa s, and no water is so thick. Give their unit, as "
                         "in '(1 2 cP)' or '(1 2 Pa.s)'.")
    return values


def depth(text: str) -> float:
    if len(lengths := parse_lengths(text)) != 1:
        raise ValueError("Give one positive length, such as 40um or 4e-5.")
    if is_bare(text) and lengths[0] >= 0.01:
        raise ValueError(f"A bare number is in metres, and no micromodel is so deep. Give its "
                         f"unit, as in {text}um.")
    return lengths[0]


def fluid_entries(mu: list[float], sigma: float) -> dict[str, str]:
    """For a dictionary. An odd value has had a unit, and its dimensions tell the solvers so."""
    marks = ("[1 -1 -1 0 0 0 0] " * are_odd_viscosities(mu),
             "[1 0 -2 0 0 0 0] " * is_odd_tension(sigma))
    return dict(mu1=f"{marks[0]}{mu[0]:.15g}", mu2=f"{marks[0]}{mu[1]:.15g}",
                sigma=f"{marks[1]}{sigma:.15g}")
