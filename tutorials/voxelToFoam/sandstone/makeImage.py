"""Write rock.raw: 64^3 bytes of smoothed noise, with 0 for pore and 1 for solid."""
import numpy as np
from scipy.ndimage import gaussian_filter

noise = gaussian_filter(np.random.default_rng(2).normal(size=(64, 64, 64)), 3.5)
(noise > np.quantile(noise, 0.3)).astype(np.uint8).tofile("rock.raw")
