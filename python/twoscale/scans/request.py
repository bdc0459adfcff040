"""What the user has said about how to read a scan, and what its readers share."""
from __future__ import annotations

import tempfile
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Sequence

from ..command import BadInput, warn
from .volume import Fault

PACKAGES = {"h5py": "python3-h5py", "netCDF4": "python3-netcdf4", "vtkmodules": "python3-vtk9",
            "PIL": "python3-pil", "tifffile": "python3-tifffile"}
# This choice of a channel or frame takes them all, as the slices.
ALL = -1


@dataclass
class Request:
    # A file, a folder, a pattern, or several slices
    files: list[str]
    # The size and the samples of a raw file
    dims: list[int] | None = None
    big_endian: bool = False
    data_type: str | None = None
    # These two count from 1.
    channel: int | None = None
    frame: int | None = None
    dataset: str | None = None
    # Whether a colour or a palette's entry stands for its brightness. If not, it is read in
    # whichever way makes the listed values labels of the image.
    by_brightness: bool = False
    labels: Sequence[int] = ()
    # In metres: the pixel's side alone, or all three. They override the file's.
    voxel_sides: Sequence[float] = ()
    # The first voxel and the size of the part to keep, along the image's axes
    crop: Sequence[int] = ()
    flip_y: bool = False
    quiet: bool = False
    # Whether to take what looks like a mistake
    as_is: bool = False

    # The files that are being read, from the user's own to the innermost
    nesting: list[Path] = field(default_factory=list)
    in_series: bool = False
    # Each file and folder of the user's that the scan has come from
    sources: set[Path] = field(default_factory=set)
    noted: set[str] = field(default_factory=set)
    chosen: set[str] = field(default_factory=set)
    # Each temporary folder, with the name of the file that has been unpacked into it
    scratch: list[tuple[tempfile.TemporaryDirectory[str], str]] = field(default_factory=list)

    def __enter__(self) -> Request:
        return self

    def __exit__(self, *_: object) -> None:
        while self.scratch:
            self.scratch.pop()[0].cleanup()

    def dims_of_file(self) -> list[int] | None:
        """The given size, of which a file in a series holds one slice."""
        return self.dims and [*self.dims[:2], 1 if self.in_series else self.dims[2]]

    def name_of(self, file: Path) -> str:
        """A file's name as the user knows it."""
        for folder, packed in self.scratch:
            if str(file).startswith(folder.name):
                return packed + str(file)[len(folder.name):]
        return str(file)

    def uses(self, file: Path) -> Path:
        if self.name_of(file) == str(file):
            self.sources.add(file)
        return file

    def scratch_for(self, file: Path) -> Path:
        """A folder to unpack a file into. It is removed when the request's `with` ends."""
        self.scratch.append((tempfile.TemporaryDirectory(prefix="twoScaleFoam."),
                             self.name_of(file)))
        return Path(self.scratch[-1][0].name)

    @contextmanager
    def reading(self, file: Path) -> Iterator[None]:
        """Whatever goes wrong within is said of this file."""
        self.nesting.append(self.uses(file))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except BadInput:
            raise
        # The libraries raise whatever a damaged file leads them to.
        except Exception as problem:
            raise BadInput(f"{self.name_of(file)}: {explained(problem)}") from None
        finally:
            self.nesting.pop()

    def note(self, message: str) -> None:
        """Warn of something in the file, once for a whole series."""
        if message not in self.noted and not self.quiet:
            warn(f"{self.name_of(self.nesting[-1])} {message}")
        self.noted.add(message)

    def doubt(self, message: str) -> None:
        """Refuse what looks like a mistake."""
        if not self.as_is:
            raise Fault(message + " If it is right as it is, give -asIs.")

    def choose(self, what: str, count: int) -> int:
        """Which channel or frame the user has chosen, from 0; or ALL."""
        choice: int | None = getattr(self, what)
        if count <= 1:
            return 0
        if choice is None or choice > count:
            raise Fault(f"has {count} {what}s. Choose one, from 1, with -{what}; or give "
                        f"'-{what} all' if they are really its slices.")
        self.chosen.add(what)
        return ALL if choice == ALL else choice - 1


def explained(problem: Exception) -> str:
    if isinstance(problem, Fault):
        return str(problem)
    if isinstance(problem, ImportError):
        module = str(problem.name).split(".")[0]
        return (f"needs the Python package {module}. Install it (Debian: apt-get install "
                f"{PACKAGES.get(module, module)}).")
    if isinstance(problem, MemoryError):
        return "is too large for the memory. Save it as raw, NRRD or a TIFF stack."
    if isinstance(problem, OSError) and (problem.errno or 0) > 0 and problem.errno != 22:
        return (f"cannot be read or unpacked: {problem.strerror}. Check its name, its permissions "
                "and the room in TMPDIR.")
    return f"is truncated or damaged ({ascii(str(problem))[1:-1][:200]}). Copy or export it again."
