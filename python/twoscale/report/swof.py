"""SWOF, SGOF and SGWFN tables for OPM Flow and Eclipse."""
from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .table import Array, Curve

# Less than this is the solver's tolerance, and not a property of the curve.
NOISE = 2e-4

# For each of a simulator's unit systems, its pressure's name and its size in bar
PRESSURE_UNITS = {"METRIC": ("bar", 1.0), "FIELD": ("psi", 0.06894757293), "LAB": ("atm", 1.01325)}


def rising(values: Array) -> Array:
    """The nearest curve in [0, 1] that never falls, in the largest deviation."""
    lower = np.minimum.accumulate(values[::-1])[::-1]
    return np.asarray(np.clip((np.maximum.accumulate(values) + lower) / 2, 0, 1))


def faults(name: str, values: Array, start: str) -> list[str]:
    found = []
    if abs(values[0]) > NOISE:
        found.append(f"{name} is {values[0]:.4g}, and not 0, at the {start} saturation")
    if np.any(np.maximum.accumulate(values) - values > NOISE):
        found.append(f"{name} is not monotone")
    if values.min() < -NOISE or values.max() > 1 + NOISE:
        found.append(f"{name} leaves [0, 1]")
    return found


@dataclass
class Swof:
    """Water's saturation, rising, with krw, krow and p_oil - p_water in Pa.
    The pressure is NaN where there is no interface."""

    saturation: Array
    water: Array
    oil: Array
    pressure: Array

    def to_end_points(self) -> "Swof":
        """If water still flows at the lowest saturation, go on in a straight line to
        where it stops."""
        rise = self.water[1] - self.water[0]
        if self.water[0] <= NOISE or rise <= 0 or self.saturation[0] <= 0:
            return self
        steps = min(self.water[0] / rise, self.saturation[0] / np.diff(self.saturation)[0])
        first = (max(self.saturation[0] - steps * np.diff(self.saturation)[0], 0), 0,
                 min(self.oil[0] - steps * np.diff(self.oil)[0], 1), np.nan)
        return Swof(*(np.append(value, column) for value, column in zip(
            first, (self.saturation, self.water, self.oil, self.pressure))))

    def oil_stops(self) -> float:
        """The saturation from which on no oil flows, or else the last."""
        flowing = np.flatnonzero(self.oil > 1e-9)
        return float(self.saturation[min(flowing[-1] + 1, len(self.oil) - 1) if flowing.size
                                     else 0])

    def to_residual(self) -> "Swof":
        """A flood's oil stops spanning a small sample before all of it is trapped. Carry krow on
        to the last row, by Corey's curve through the first and the last row in which it flows."""
        flowing = np.flatnonzero(self.oil > 1e-9)
        if not flowing.size or flowing[-1] >= len(self.oil) - 2:
            return self
        first, last = flowing[[0, -1]]
        left = (self.saturation[-1] - self.saturation) / (
            self.saturation[-1] - self.saturation[last])
        power = np.log(self.oil[first] / self.oil[last]) / max(np.log(left[first]), 1e-9)
        oil = self.oil.copy()
        # A table has six decimals, and only its last row may be 0.
        oil[last:-1] = np.maximum(oil[last] * left[last:-1] ** np.clip(power, 1, 3), 1e-6)
        return replace(self, oil=oil)

    def faults(self) -> list[str]:
        repeats = np.any(np.diff(self.saturation.round(6)) <= 0)
        return (faults("krw", self.water, "lowest")
                + faults("krow", self.oil[::-1], "highest")
                + ["a saturation is repeated"] * bool(repeats))

    def capillary_pressure(self) -> Array | None:
        """None unless it falls with the saturation, as simulators demand."""
        known = np.isfinite(self.pressure)
        if not known.any():
            return None
        values = np.interp(self.saturation, self.saturation[known], self.pressure[known])
        falling = np.minimum.accumulate(values)
        return falling if np.all(values - falling <= 1e-3 * abs(values).max()) else None

    def rows(self) -> Array:
        """The table in bar, made monotone and given its one-fluid ends if need be."""
        pressure = self.capillary_pressure()
        rows = np.column_stack([
            self.saturation.round(6), rising(self.water), rising(self.oil[::-1])[::-1],
            0 * self.saturation if pressure is None else pressure / 1e5])
        rows = rows[np.append(True, np.diff(rows[:, 0]) > 0)]
        if rows[0, 1] > NOISE and rows[0, 0] > 0:
            rows = np.vstack([(0, 0, 1, rows[0, 3]), rows])
        if (rows[-1, 2] > NOISE or len(rows) == 1) and rows[-1, 0] < 1:
            rows = np.vstack([rows, (1, 1, 0, rows[-1, 3])])
        rows[0, 1] = rows[-1, 2] = 0
        return rows


def as_swof(curve: Curve, axis: str) -> Swof:
    """The wetting fluid takes the water's place."""
    saturation = curve["saturation"]
    pressure = np.full_like(saturation, np.nan)
    if "capillaryPressure" in curve:
        mixed = (saturation > 1e-9) & (saturation < 1 - 1e-9)
        pressure[mixed] = curve["capillaryPressure"][mixed]
    first, second = (curve.kr(fluid, axis) for fluid in "12")
    if curve.fluids.wetting == 1:
        return Swof(saturation, first, second, pressure)
    return Swof(1 - saturation[::-1], second[::-1], first[::-1], -pressure[::-1])


def thinned(rows: Array, most: int) -> Array:
    """Drop the rows that their neighbours predict best. Those where a fluid begins to flow
    stay."""
    if len(rows) > (enough := max(20 * most, 500)):
        # Dropping them one by one would take too long, so a long table is first sampled evenly.
        starts = np.flatnonzero(np.diff(rows[:, 1:3] == 0, axis=0).any(axis=1))[:most]
        rows = rows[np.unique([*np.linspace(0, len(rows) - 1, enough).astype(int), *starts,
                               *starts + 1])]
    while len(rows) > most:
        before, inner, after = rows[:-2], rows[1:-1], rows[2:]
        way = (inner[:, :1] - before[:, :1]) / (after[:, :1] - before[:, :1])
        error = np.abs(before + way * (after - before) - inner) / (np.ptp(rows, axis=0) + 1e-30)
        critical = ((inner[:, 1:3] == 0) & (before[:, 1:3] + after[:, 1:3] > 0)).any(axis=1)
        rows = np.delete(rows, 1 + np.argmin(error.max(axis=1) + 10 * critical), axis=0)
    return rows


def to_water_alone(rows: Array) -> Array:
    """A simulator fills an aquifer up to a table's last saturation, so that must be 1."""
    return rows if rows[-1, 0] >= 1 else np.vstack([rows, (1, 1, 0, rows[-1, 3])])


def flowing_earlier(drainage: Array, flood: Array) -> Array:
    """Killough's model needs oil that begins to flow in drainage below the flood's residual. In a
    small cell it may span much later."""
    stops = [rows[np.argmax(rows[:, 2] == 0), 0] for rows in (drainage, flood)]
    if stops[0] > stops[1] or stops[0] == 1:
        return drainage
    earlier = drainage.copy()
    earlier[:-1, 2] = np.maximum(drainage[:-1, 2], 1e-5)
    return earlier


def swapped(rows: Array) -> Array:
    """The rows against the other fluid's saturation, with the pressure's sign changed"""
    return np.column_stack([1 - rows[:, 0], rows[:, 2], rows[:, 1], -rows[:, 3]])[::-1]


def as_gas(rows: Array) -> Array:
    """SGOF's rows, with gas in the oil's place and the liquids in the water's. Without gas the
    oil must flow as it does in SWOF at the connate water, so krog is scaled to that."""
    rows = to_water_alone(rows)[::-1]
    return np.column_stack([1 - rows[:, 0], rows[:, 2],
                            rows[:, 1] * rows[-1, 2] / max(rows[0, 1], 1e-9), rows[:, 3]])


def keyword_text(keyword: str, tables: list[Array], notes: list[str],
                 units: str = "METRIC") -> str:
    unit, size = PRESSURE_UNITS[units]
    names = {"SWOF": ("Sw", "krw", "krow", "Pcow"), "SGOF": ("Sg", "krg", "krog", "Pcog"),
             "SGWFN": ("Sg", "krg", "krgw", "Pcgw")}[keyword]
    text = "".join(f"-- {note}\n" for note in notes) + keyword + "\n"
    for rows in tables:
        text += "--%9s%11s%11s%6s [%s]\n" % (*names, unit) + "".join(
            "%11.6f%11.6f%11.6f %11.5g\n" % tuple(row / (1, 1, 1, size) + 0.0)
            for row in rows) + "/\n"
    return text
