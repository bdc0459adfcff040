"""Draw the floods in the given cases side by side, each with its pressure drop."""
import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

from twoscale.command import replacing

SHAPE = (112, 168)


def oil_at_the_end(case: Path, pore: NDArray[np.bool_]) -> NDArray[np.float64]:
    """The mesh's cells are the pore voxels in their order, with a reservoir at each end."""
    last = max(case.glob("[0-9]*"), key=lambda folder: float(folder.name))
    data = (last / "alpha").read_bytes()
    start = re.search(rb"List<scalar>\s*(\d+)\s*\(", data)
    assert start is not None
    alpha = np.frombuffer(data, float, int(start[1]), start.end())
    layers = (len(alpha) - int(pore.sum())) // (2 * SHAPE[0])
    whole = np.pad(pore, ((0, 0), (layers, layers)), constant_values=True)
    oil = np.full(whole.shape, np.nan)
    oil[whole] = 1 - alpha
    return oil


def main() -> None:
    pore = np.fromfile("model.raw", np.uint8).reshape(SHAPE) == 0
    figure, axes = plt.subplots(2, len(sys.argv) - 1, figsize=(10, 5.6), constrained_layout=True)
    for (above, below), name in zip(axes.T, sys.argv[1:]):
        history = Path(name, "postProcessing/phaseFieldHistory/0/history.csv")
        header, *lines = history.read_text().splitlines()[1:]
        rows = dict(zip(header.split(","), np.loadtxt(lines, delimiter=",").T))
        above.imshow(oil_at_the_end(Path(name), pore), cmap="RdYlBu_r", vmin=-0.2, vmax=1.2,
                     origin="lower")
        above.set(title=f"Ca = {rows['capillaryNumber'][-1]:.0e}: oil (red) at breakthrough",
                  xticks=[], yticks=[], facecolor="0.85")
        # The first steps start the flow from rest.
        late = rows["time"] > 1e-3 * rows["time"][-1]
        below.plot(1 - rows["sampleSaturation"][late], rows["pressureDrop"][late] / 1e3,
                   color="0.2", lw=1)
        below.set(xlabel="oil saturation", ylabel="pressure drop [kPa]")
    with replacing(Path("../postProcessing/flood.png")) as draft:
        figure.savefig(draft, dpi=90)


main()
