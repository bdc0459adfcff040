"""Write rock.raw: overlapping grains in 160^3 bytes, with 0 for pore and 1 for solid."""
import numpy as np
from scipy.ndimage import distance_transform_edt

SIDE, MARGIN, RADIUS, POROSITY = 160, 8, 7.5, 0.25
centres = np.random.default_rng(1).random((SIDE + 2 * MARGIN,) * 3) \
    < -np.log(POROSITY) / (4 / 3 * np.pi * RADIUS ** 3)
solid = distance_transform_edt(~centres) < RADIUS
solid[(slice(MARGIN, -MARGIN),) * 3].astype(np.uint8).tofile("rock.raw")
