"""Write model.raw: 168 x 112 bytes, with 0 for pore and 1 for round grains of random sizes."""
import numpy as np

PITCH, COLUMNS, ROWS = 28, 6, 4
x, y = np.meshgrid(np.arange(PITCH * COLUMNS) + 0.5, np.arange(PITCH * ROWS) + 0.5)
radii = np.random.default_rng(326).uniform(7.5, 11.5, (COLUMNS, ROWS + 1))
solid = np.zeros(x.shape, bool)
for (column, row), radius in np.ndenumerate(radii):
    solid |= np.hypot(x - PITCH * (column + 0.5), y - PITCH * row) < radius
solid.astype(np.uint8).tofile("model.raw")
