"""What voxelToFoam makes of a file."""
import re

import numpy as np

from .case import Case
from .scans import rock, spanning

SIZE = ("-voxelSize", "5um")
PORES = ("-poreValue", 0)


def solid_rock(shape=(14, 18, 22), porosity=0.45):
    """Indexed [z, y, x], with 1 for the solid, and without closed pores."""
    return (~spanning(rock(shape, porosity, 1))).astype("u1")


class Folder(Case):
    def put(self, files):
        for name, data in files.items():
            if data is not None:
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                (self.path / name).write_bytes(data)
        return self

    def words(self, *flags):
        return ["voxelToFoam", "-case", "out", "-overwrite", "-noMesh", "-boundary", "mirror",
                *flags]

    def solid(self, *flags):
        """The case's solid. Its voxel's side and its log are kept."""
        self.log = self.run(*self.words(*flags))
        self.case = Case(self.path / "out")
        text = (self.case.path / "constant/image/imageProperties").read_text()
        self.voxel = float(re.search(r"voxelSize\s+(\S+);", text)[1])
        dims = list(map(int, re.search(r"dims\s+\((.*)\)", text)[1].split()))
        return np.fromfile(self.case.path / "constant/image/solid.raw", "u1").reshape(dims[::-1])

    def rejects(self, flags, *phrases, **options):
        done = self.attempt(*self.words(*flags), **options)
        assert done.returncode == 1 and "#0 " not in done.stdout, done.stdout[-2000:]
        assert "Traceback" not in done.stdout
        message = done.stdout.split("FATAL ERROR")[1]
        assert all(phrase in message for phrase in phrases), message
        return message
