"""Serve images to pythonReader.C, over the socket that is the standard input.

It asks with three fields that each end in a zero byte: a format, a file and an array's name.
The answers are lines. Any of them may be `error TEXT`.

- An archive is answered by `folder PATH`.
- An image is answered by `image`, with the size, spacing and direction of each axis, the numbers
  of channels and frames, whether it is a picture, its Exif orientation and its unit.
  Three more fields then choose a channel or frame (-1 makes them the slices), the first slice,
  and the one past the last. Each comes as `page KIND BITS SAMPLES COLOURS PALETTE_BYTES`,
  followed by its palette and its samples.
"""
import os
import socket
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np

from .archives import unpack
from .command import BadInput
from .formats import READERS
from .volume import Page, Volume

PACKAGES = {"h5py": "python3-h5py", "netCDF4": "python3-netcdf4", "vtkmodules": "python3-vtk9",
            "PIL": "python3-pil"}


class Server:
    def __init__(self, scratch: str):
        self.socket, self.scratch = socket.socket(fileno=0), scratch
        self.requests = self.socket.makefile("rb")

    def field(self) -> str:
        text = b""
        while (letter := self.requests.read(1)) != b"\0":
            if not letter:
                raise ConnectionError
            text += letter
        return os.fsdecode(text)

    def say(self, *words: object) -> None:
        self.socket.sendall(os.fsencode(" ".join(map(str, words)).replace("\n", " ") + "\n"))

    def send_page(self, page: Page, volume: Volume) -> None:
        samples = np.atleast_3d(page.samples)
        kind = samples.dtype
        if samples.shape[1::-1] != tuple(volume.size[:2]) or kind.kind not in "buif":
            raise BadInput(f"holds a slice of {kind} with the shape {page.samples.shape}, against "
                           "its header. Save it again, as real numbers.")
        kind = np.dtype("u1" if kind.kind == "b" else "f8" if kind.kind == "f" and kind != "f4"
                        else kind.name)
        count = samples.shape[2]
        colours = 1 if count == 1 else 0 if not page.coloured else 3 if count > 2 else 1
        self.say("page", kind.kind, 8 * kind.itemsize, count, colours, len(page.palette))
        self.socket.sendall(page.palette + samples.astype(kind, copy=False).tobytes())

    def send_image(self, volume: Volume) -> None:
        axes = [number for size, side, way in zip(volume.size, volume.spacing, volume.directions)
                for number in (min(size, 10 ** 9), *np.nan_to_num([side, *way]).tolist())]
        self.say("image", *axes, min(volume.channels, 10 ** 9), min(volume.frames, 10 ** 9),
                 int(volume.picture), volume.orientation, volume.unit)
        copy, first, end = (int(self.field()) for _ in range(3))
        for z in range(first, end):
            self.send_page(volume.page(z, 0) if copy < 0 else volume.page(copy, z), volume)

    def answer(self, kind: str, file: str, name: str) -> None:
        try:
            if kind == "archive":
                folder = Path(tempfile.mkdtemp(dir=self.scratch))
                unpack(file, folder, name)
                self.say("folder", folder)
            else:
                self.send_image(READERS[kind](file, name))
        except BadInput as problem:
            self.say("error", problem)
        except ImportError as problem:
            module = str(problem.name).split(".")[0]
            self.say("error", f"needs the Python package {module}. Install it (Debian: apt-get "
                     f"install {PACKAGES.get(module, module)}).")
        except MemoryError:
            self.say("error", "is too large for the memory. Save it as raw, NRRD or a TIFF stack.")
        # The libraries raise whatever a damaged file leads them to.
        except Exception as problem:
            self.say("error", f"is truncated or damaged ({ascii(str(problem))[1:-1][:200]}). "
                     "Copy or export it again.")


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory(prefix="twoScaleFoam.") as scratch, \
            suppress(ConnectionError, KeyboardInterrupt):
        server = Server(scratch)
        while True:
            server.answer(server.field(), server.field(), server.field())


if __name__ == "__main__":
    main()
