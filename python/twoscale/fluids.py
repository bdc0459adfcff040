"""The names of the two fluids, and what follows from them."""
from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from .dictionaries import parse, read

KINDS = {"water": "(liquid |sea|fresh )?water|brine|h2o|electrolyte",
         "oil": "(crude |mineral )?oil|crude|(do)?decane|[dl]?napl",
         "air": "air|oxygen|o2|vapou?r|steam",
         "gas": "(natural )?gas|(sc)?co[2\u2082]|hydrogen|h2|methane|ch4|nitrogen|n2|helium"}


def kind_of(name: str) -> str:
    """Water, oil, air or gas; empty for any other name"""
    return next((kind for kind, names in KINDS.items() if re.fullmatch(names, name.lower())), "")


@dataclass(frozen=True)
class Fluids:
    """Fluids are numbered 1 and 2."""

    names: tuple[str, str] = ("water", "oil")
    # Whether the user has given the names
    named: bool = False
    wetting: int = 1

    @staticmethod
    def of_table(file: Path) -> Fluids:
        """By the comments of a sweep's table"""
        found = dict(re.findall(r"(?m)^# (fluid[12]|wetting): (.*\S)", read(file)))
        return Fluids((found.get("fluid1", "water"), found.get("fluid2", "oil")),
                      "fluid1" in found, 2 if found.get("wetting") == "fluid2" else 1)

    @staticmethod
    def of_case(case: Path) -> Fluids:
        entries = {keyword: value for name in ("transportProperties", "twoScaleProperties")
                   if (file := case / "constant" / name).is_file()
                   for keyword, value in parse(read(file)).items() if isinstance(value, dict)}
        first, second = (entries.get(fluid, {}).get("name", "").strip(' "')
                         for fluid in ("fluid1", "fluid2"))
        return Fluids((first or "fluid 1", second or "fluid 2"), bool(first or second))

    def name(self, fluid: int) -> str:
        return self.names[fluid - 1]

    def label(self, fluid: int) -> str:
        """The name, or without one the number"""
        return self.name(fluid) if self.named else f"fluid {fluid}"

    def symbol(self, stem: str, fluid: int) -> str:
        """Such as krw, or S(air)"""
        kind = kind_of(name := self.name(fluid))
        return stem + (kind[0] if kind in ("water", "oil") or name == "gas" else f"({name})")

    def has(self, kind: str) -> bool:
        return kind in map(kind_of, self.names)

    @property
    def invading(self) -> int:
        """The fluid that does not wet"""
        return 3 - self.wetting

    @property
    def water(self) -> int:
        """The fluid that takes the water's place in a simulator's table, and carries a current"""
        return self.invading if kind_of(self.name(self.invading)) == "water" else self.wetting

    def branches(self) -> tuple[str, str]:
        """What the field calls drainage, and the way back"""
        if self.water == self.invading:
            return "injection", "withdrawal"
        return "drainage", "waterflood" if self.has("water") and self.has("oil") else "imbibition"


def capital(text: str) -> str:
    """str.capitalize would spoil a name such as CO2."""
    return text[:1].upper() + text[1:]
