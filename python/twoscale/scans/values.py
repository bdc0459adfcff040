"""Give imagedFluids.C the values of a scan: its sides in 32 bits, and then 16 for each voxel.

The arguments are the file, the label of fluid 1, whether to keep quiet, and a raw file's size."""
import math
import sys
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np

from ..command import run
from ..limits import check_memory
from .formats import open_scan
from .pixels import shown_value
from .request import Request
from .resample import in_cubes
from .volume import Fault, shown_dims


def main() -> int:
    label, quiet, *dims = map(int, sys.argv[2:])
    request = Request(sys.argv[1:2], dims if any(dims) else None, labels=[label], quiet=bool(quiet))
    with request, request.reading(Path(sys.argv[1])), redirect_stdout(sys.stderr):
        volume = open_scan(request)
        check_memory(sys.argv[1], f"{shown_dims(volume.size)} voxels",
                     6 * math.prod(volume.cubes(1)))
        values = np.empty(volume.size[::-1], "u2")
        for z, layer in enumerate(values):
            layer[:] = page = volume.kept_page(z)
            if np.any(layer != page):
                raise Fault(f"holds the value {shown_value(page[layer != page][0])}. Save it as "
                            "labels or grey values from 0 to 65535.")
        values = in_cubes(values, volume, 1)
    sys.stdout.buffer.write(np.array(values.shape[::-1], "i4").data)
    sys.stdout.buffer.write(values.data)
    return 0


if __name__ == "__main__":
    run(main)
