"""Write rock.raw: 96^3 bytes of smoothed noise, with 0 for pore and 1 for solid."""
import numpy as np
from scipy.ndimage import gaussian_filter

noise = gaussian_filter(np.random.default_rng(1).normal(size=(96, 96, 96)), 3)
(noise > np.quantile(noise, 0.35)).astype(np.uint8).tofile("rock.raw")
