"""Draw the pressure drop and the highest speed on the way to breakthrough."""
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from twoscale.command import replacing

header, *lines = Path("postProcessing/flood/0/history.csv").read_text().splitlines()[1:]
rows = dict(zip(header.split(","), np.loadtxt(lines, delimiter=",").T))

# The first steps start the flow from rest.
late = rows["time"] > 1e-3 * rows["time"][-1]
figure, (above, below) = plt.subplots(2, sharex=True, figsize=(8, 4.6), constrained_layout=True,
                                      gridspec_kw=dict(height_ratios=(2, 1)))
above.plot(rows["time"][late], rows["pressureDrop"][late] / 1e3, color="0.2", lw=1)
above.set(ylabel="pressure drop [kPa]")
below.semilogy(rows["time"][late], rows["maxSpeed"][late], color="C3", lw=1)
below.set(xlabel="time [s]", ylabel="highest speed [m/s]")
with replacing(Path("postProcessing/flood.png")) as draft:
    figure.savefig(draft, dpi=90)
