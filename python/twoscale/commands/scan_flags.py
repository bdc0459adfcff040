"""The flags with which voxelToFoam and scanToRelPerm take a scan."""
from __future__ import annotations

import re

from ..command import BadInput, warn
from ..lengths import parse_lengths
from ..scans.pixels import FIRST_COLOUR
from .flags import (Converter, Flag, Options, boundary, choice, count, either, number, numbers,
                    positive, require, to_float, words_of)
from .quantities import depth, is_bare

SCAN_HELP = "A scan in any format of docs/scans.md, or its slices, or their folder"
DATA_TYPES = [f"{kind}{bits}" for kind in ("uint", "int", "float") for bits in (8, 16, 32, 64)
              if kind != "float" or bits > 16]


def voxel_values(text: str) -> list[int]:
    values = [FIRST_COLOUR + int(word[1:], 16) if re.fullmatch("#[0-9a-fA-F]{6}", word)
              else to_float(word) for word in words_of(text)]
    require(all(abs(value) < 2 ** 31 and value % 1 == 0 for value in values),
            "It takes whole numbers, or colours such as '#440154'. For other values, give "
            "-threshold.")
    return [int(value) for value in values]


def voxel_sides(text: str) -> list[float]:
    require(len(sides := parse_lengths(text)) in (1, 3),
            "Give the side of a voxel, with a decimal point, such as 5.3e-6 or 5.3um; or its three "
            "sides, such as '(5 5 10 um)'. The units are m, cm, mm, um and nm.")
    require(not (is_bare(text) and max(sides) >= 1e-3) and 1e-10 <= min(sides) <= max(sides) < 1e3,
            f"That is {sides[0]:g} metres, which no scan of pores has. A bare number is in metres, "
            "so give the unit, as in 5um or 2mm.")
    return sides


def unresolved(text: str) -> list[float]:
    label, porosity, permeability = numbers(
        [3], lambda value: value >= 0, "Give the label, its porosity and its permeability.")(text)
    require(label % 1 == 0, "Give the label, and then its porosity and its permeability.")
    require(0 < porosity <= 1, "Give a porosity above 0 and up to 1.")
    require(permeability > 0, "Give a positive permeability in m^2, such as 1e-15 for 1 mD.")
    return [int(label), porosity, permeability]


def sizes(*counts: int) -> Converter:
    return numbers(counts, lambda side: 0 <= side < 2 ** 31,
                   f"It takes {counts[1]} whole numbers, or {counts[0]} for a picture.", whole=True)


def scan_flags(default: str, *others: str) -> list[Flag]:
    """With the default of -boundary, and the kinds that only this command has"""
    flags = [
        Flag("voxelSize", "length", "The side of a voxel, such as 5.3um, or its three sides "
             "(default: the file's)", voxel_sides, []),
        Flag("poreValue", "values", "The pore space's value, or several: '(0 2)'", voxel_values,
             []),
        Flag("threshold", "value|otsu", "Values below this are pore space", either(
            "otsu", number(lambda value: value == value, "Give a number, or otsu."))),
        Flag("poreAbove", "", "With -threshold: values from it upwards are pore space"),
        Flag("poreBelow", "", "With -threshold otsu: the dark part is pore space, even if it is "
             "the larger one"),
        Flag("fluid1Value", "values", "Pore space that fluid 1 fills", voxel_values, []),
        Flag("unresolved", "(label porosity permeability)", "A label with pores too fine to be "
             "seen; its permeability in m^2", unresolved),
        Flag("porosity", "fraction", "The measured porosity. What the scan lacks of it counts as "
             "water", number(lambda value: 0 < value < 1,
                             "Give a fraction between 0 and 1, not per cent.")),
        Flag("boundary", "kind", f"{', '.join(['periodic', 'mirror', *others])}, or a kind for "
             f"each axis: '(periodic mirror wall)' (default: {default})", boundary(*others),
             default),
        Flag("dims", "(nx ny nz)", "A raw file's size; x runs fastest",
             lambda text: [*sizes(2, 3)(text), 1][:3]),
        Flag("dataType", "name", "A raw file's samples, such as int16 or float32",
             choice(*DATA_TYPES)),
        Flag("bigEndian", "", "A raw file has its high bytes first"),
        Flag("channel", "n|all", "Which of the file's channels, from 1", either("all", count(1))),
        Flag("frame", "n|all", "Which of its frames", either("all", count(1))),
        Flag("dataset", "name", "Which of its arrays"),
        Flag("outsideValue", "values", "What lies outside the sample", voxel_values, []),
        Flag("plug", "axis", "The sample is a cylinder along x, y or z", choice(*"xyz")),
        Flag("plugDiameter", "voxels", "Its diameter, about the middle (default: found from the "
             "image)", positive()),
        Flag("crop", "(x0 y0 z0 nx ny nz)", "Keep this box; four numbers for a picture",
             sizes(4, 6), []),
        Flag("depth", "length", "A picture's etch depth, such as 40um (default: endless)", depth),
        Flag("clean", "", "Remove speckle, even if there is little"),
        Flag("asIs", "", "Take the image as it is, with its speckle, blank slices and rim"),
        Flag("coarsen", "n", "Merge n voxels along each axis", count(1), 1),
        Flag("refine", "n", "Split each voxel n times along each axis", count(1), 1),
        Flag("flipY", "", "Reverse the order of the rows")]
    for flag in flags:
        flag.affects = "transportProperties" if flag.name == "depth" else "image"
    return flags


def check_scan_flags(options: Options) -> None:
    """Refuse flags that contradict each other."""
    pores = {*options.poreValue, *options.fluid1Value}
    thresholds = options.threshold is not None
    for wrong, message in (
            (not options.files, "needs a scan: a file, or a folder of slices. See -help."),
            (pores & {*options.outsideValue}, "-outsideValue cannot be a value of the pores. For a "
             "plug in air, give -plug and its axis."),
            (thresholds and options.poreValue, "takes -poreValue or -threshold, but not both."),
            (options.poreAbove and options.poreBelow,
             "takes -poreAbove or -poreBelow, but not both."),
            (options.plugDiameter and not options.plug,
             "needs the plug's axis: give -plug x, y or z."),
            (options.unresolved and (thresholds or options.unresolved[0] in pores),
             "-unresolved needs a label of its own, in a scan that -poreValue segments.")):
        if wrong:
            raise BadInput(f"{options.named}: {message}")
    if options.poreAbove and not thresholds:
        warn("-poreAbove has no effect without -threshold.")
