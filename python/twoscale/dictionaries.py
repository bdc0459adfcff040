"""OpenFOAM's dictionaries: fill in the templates of etc/caseDicts, and parse what a case has."""
from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from string import Template
from typing import Any, Iterator

TEMPLATES = Path(__file__).resolve().parents[2] / "etc/caseDicts"

# The dictionaries that a curve depends on
SETTINGS_FILES = ("constant/transportProperties", "system/fvSolution", "system/relPermSweepDict",
                  "system/setPhaseFieldDict", "system/surfaceCellDict")
# These change no result.
HARMLESS = ("FoamFile", "keepStates", "maxIter")

# A comment; or in the group a string, a bracket, a semicolon or a word
TOKEN = re.compile(r'//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\])*"|[(){}\[\];]'
                   r'|(?:[^\s(){}\[\];"/]|/(?![/*]))+)', re.S)


def read(file: Path) -> str:
    return os.fsdecode(file.read_bytes())


def shown(value: Any) -> str:
    """A value in OpenFOAM's notation."""
    if isinstance(value, (list, tuple)):
        return "(" + " ".join(map(shown, value)) + ")"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def filled(template: str, /, **values: Any) -> str:
    """A template with its $names replaced. A line with a value of None is left out."""
    texts = {name: "\0" if value is None else shown(value) for name, value in values.items()}
    text = Template(read(TEMPLATES / template)).substitute(texts)
    return re.sub(r"(?m)^.*\0.*\n", "", text)


def entries(text: str) -> Iterator[tuple[str, list[str], tuple[int, int]]]:
    """Each keyword with the tokens of its value, and where the entry stands in the text."""
    tokens: list[str] = []
    depth = start = 0
    for found in TOKEN.finditer(text):
        if not (token := found[1]):
            continue
        start = start if tokens else found.start()
        tokens.append(token)
        depth += (token in "({") - (token in ")}")
        is_directive = tokens[0][0] == "#" and len(tokens) == 2
        if is_directive or (depth <= 0 and token in ";}"):
            if len(tokens) > 1:
                yield (" ".join(tokens) if is_directive else tokens[0], tokens[1:],
                       (start, found.end()))
            tokens, depth = [], 0


def merged(earlier: Any, later: Any) -> Any:
    """The value of a keyword that stands twice. OpenFOAM merges dictionaries at every depth."""
    if not (isinstance(earlier, dict) and isinstance(later, dict)):
        return later
    return {**earlier, **{name: merged(earlier.get(name), value) for name, value in later.items()}}


def parse(text: str) -> dict[str, Any]:
    """The entries as nested dictionaries. Each value is text that depends on neither the layout,
    the comments nor the way in which a number is written."""
    def plain(token: str) -> str:
        return shown(float(token)) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?",
                                                   token) else token

    result: dict[str, Any] = {}
    for keyword, tokens, _ in entries(text):
        if tokens[0] == "{":
            result[keyword] = merged(result.get(keyword), parse(" ".join(tokens[1:-1])))
        else:
            result[keyword] = "".join(plain(token) + " " for token in tokens if token != ";")
    return result


def digests(text: str) -> dict[str, str]:
    """A short digest of each entry that can change a result."""
    def flattened(value: Any) -> str:
        return value if isinstance(value, str) else "".join(
            f"{name}{{{flattened(value[name])}}}" for name in sorted(value) if name not in HARMLESS)

    return {name: hashlib.sha1(os.fsencode(flattened(value))).hexdigest()[:8]
            for name, value in parse(text).items() if name not in HARMLESS}


def without(text: str, keywords: list[str]) -> str:
    """The text less the last entry with each keyword, and less the comment on its line."""
    places = {keyword: place for keyword, _, place in entries(text) if keyword in keywords}
    for start, end in sorted(places.values(), reverse=True):
        text = text[:start] + re.sub(r"\A[ \t]*(//.*)?\r?\n?", "", text[end:])
    return text
