"""Flags in OpenFOAM's manner, with one dash, and with errors that name the input and the cure."""
from __future__ import annotations

import argparse
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, NoReturn, Sequence

from ..command import BadInput
from ..lengths import parse_lengths
from .quantities import tension, viscosities

Options = argparse.Namespace
Converter = Callable[[str], Any]
HEADING = "\n--> FOAM FATAL ERROR:\n"


@dataclass
class Flag:
    name: str
    # What stands for its value in the help. It is empty for a switch.
    value: str
    help: str
    # From the text to the value. A ValueError says what to give.
    convert: Converter = str
    default: Any = None
    # The dictionary or the geometry that it changes, if any
    affects: str = ""


def words_of(text: str, commas: bool = True) -> list[str]:
    return re.sub("[(),]" if commas else "[()]", " ", text).split()


def require(valid: object, cure: str) -> None:
    if not valid:
        raise ValueError(cure)


def to_float(word: str) -> float:
    """NaN for anything but a finite number, so that every comparison fails."""
    try:
        return float(word) if math.isfinite(float(word)) else math.nan
    except ValueError:
        return math.nan


def numbers(counts: Sequence[int], valid: Callable[[float], bool], cure: str,
            whole: bool = False) -> Converter:
    """Some numbers, with or without brackets. Commas may part whole ones."""
    def convert(text: str) -> list[Any]:
        values = [to_float(word) for word in words_of(text, whole)]
        require(len(values) in counts and all(valid(value) and not (whole and value % 1)
                                              for value in values),
                cure + ("" if whole or "," not in text else " Use a decimal point."))
        return [int(value) for value in values] if whole else values
    return convert


def number(valid: Callable[[float], bool], cure: str, whole: bool = False) -> Converter:
    return lambda text: numbers([1], valid, cure, whole)(text)[0]


def positive(cure: str = "Give a positive number.") -> Converter:
    return number(lambda value: value > 0, cure)


def count(least: int, most: int = 2 ** 31 - 1) -> Converter:
    return number(lambda value: least <= value <= most, f"Give a whole number from {least}"
                  + (f" to {most}." if most < 2 ** 31 - 1 else " upwards."), whole=True)


def choice(*names: str, note: str = "") -> Converter:
    def convert(text: str) -> str:
        found = [name for name in names if name.lower() == text.lower()]
        require(found, f"Give {', '.join(names[:-1])} or {names[-1]}.{note}")
        return found[0]
    return convert


def boundary(*others: str) -> Converter:
    """One kind for all axes, or one for each"""
    def convert(text: str) -> str | list[str]:
        words = words_of(text)
        kinds = [choice("periodic", "mirror", "wall", *others * (len(words) == 1), note=(
            " Or give one for each axis, as in '(periodic mirror wall)'. voxelToFoam's inletOutlet "
            "makes a flood for allenCahnFoam."))(word) for word in words]
        require(len(kinds) in (1, 3), "Give one kind, or three, as in '(periodic mirror wall)'.")
        require(set(kinds) != {"wall"}, "Nothing flows between walls all round. Give one kind for "
                "each axis, as in '(periodic wall wall)'.")
        return kinds if len(set(kinds)) > 1 else kinds[0]
    return convert


def either(word: str, otherwise: Converter) -> Converter:
    return lambda text: word if text.lower() == word else otherwise(text)


def length(cure: str) -> Converter:
    def convert(text: str) -> float:
        require(len(lengths := parse_lengths(text)) == 1, cure)
        return lengths[0]
    return convert


def angles(valid: Callable[[float], bool], cure: str) -> Converter:
    """Pairs of a label or a patch, and its angle."""
    def convert(text: str) -> list[list[Any]]:
        words = words_of(text, commas=False)
        pairs = [[int(to_float(name)) if to_float(name) % 1 == 0 else name, to_float(angle)]
                 for name, angle in zip(words[::2], words[1::2])]
        require(words and len(words) % 2 == 0
                and all(valid(to_float(word)) for word in words[1::2]),
                f"Give each label or patch, and then its {cure}")
        return pairs
    return convert


VISCOSITIES = Flag("viscosities", "(mu1 mu2)",
                   "In Pa s, or as '(1 2 cP)' (default: 1e-3 and 2e-3)",
                   viscosities, [1e-3, 2e-3], "transportProperties")
SIGMA = Flag("sigma", "N/m", "The surface tension, also as 30mN/m (default: 0.03)", tension, 0.03,
             "transportProperties")
COMMON = [Flag("case", "DIR", "The case's folder (default: the current one)", default="."),
          Flag("overwrite", "", "Replace an existing case, with its fields and results")]


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, purpose: str, argument: str, flags: list[Flag]):
        super().__init__(command, f"{command} [FILE ...] [flags]", purpose, add_help=False,
                         allow_abbrev=False)
        self.flags = COMMON + flags if flags else COMMON[:1]
        self.add_argument("files", nargs="*", metavar="FILE", help=argument)
        self.add_argument("-help", "-h", "--help", action="help", help="Show this text")
        for flag in self.flags:
            kind: Any = dict(metavar=flag.value) if flag.value else dict(action="store_const",
                                                                         const=True)
            self.add_argument("-" + flag.name, help=flag.help.replace("%", "%%"), **kind)

    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{self.prog}: {message}. See -help.")

    def read(self, words: Sequence[str]) -> Options:
        """Each flag's value. `given` holds those that the words name, `texts` them as they were
        typed, `folder` the case, and `named` what messages call the input."""
        # A value may start with a dash, as a negative threshold does.
        takes_value = {"-" + flag.name for flag in self.flags if flag.value}
        rest = iter(words)
        options = self.parse_intermixed_args([
            f"{word}={value}" if word in takes_value and (value := next(rest, None)) is not None
            else word for word in rest])
        options.folder = Path(options.case or ".").absolute()
        options.named = options.files[0] if options.files else str(options.folder)
        options.given, options.texts = {}, dict(vars(options))
        for flag in self.flags:
            value = text = getattr(options, flag.name)
            if text is not None:
                try:
                    value = options.given[flag.name] = flag.convert(text) if flag.value else True
                except ValueError as cure:
                    raise BadInput(f"{options.named}: -{flag.name} cannot be '{text}'. {cure}") \
                        from None
            setattr(options, flag.name, flag.default if text is None else value)
        return options
