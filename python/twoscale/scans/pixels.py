"""Give a pixel one value, from its colours, its channels or a palette."""
from __future__ import annotations

import numpy as np

from .request import ALL, Request
from .volume import Fault, Samples

# A pixel whose colour is not a grey has this value plus the colour's 0xRRGGBB.
FIRST_COLOUR = 1 << 30
# The shares of red, green and blue in the brightness, from ITU-R BT.601
WEIGHTS = (0.299, 0.587, 0.114)


def is_colour(value: float) -> bool:
    return FIRST_COLOUR <= value < FIRST_COLOUR + (1 << 24)


def shown_value(value: float) -> str:
    return f"#{int(value) - FIRST_COLOUR:06x}" if is_colour(value) else f"{value:.10g}"


def colour_values(colours: Samples, by_brightness: bool) -> Samples:
    red, green, blue = (colours[..., i] for i in range(3))
    grey = (red == green) & (red == blue)
    if grey.all():
        return red
    by_brightness = by_brightness or colours.max() > 255
    weighted = colours[..., :3] @ np.array(WEIGHTS if by_brightness else (65536.0, 256, 1))
    return np.where(grey, red, weighted + (0 if by_brightness else FIRST_COLOUR))


def values_of(samples: Samples, request: Request, colours: int = 0) -> Samples:
    """From samples that are indexed [y, x] or [y, x, sample]. The first 1 or 3 samples may be
    colours, and the next is then the opacity. Without colours they are channels."""
    samples = np.atleast_3d(samples)
    count = samples.shape[2]
    if count == 1 or not colours or request.channel not in (None, ALL):
        channel = request.choose("channel", count)
        if channel == ALL:
            raise Fault("has its channels within each pixel, where they cannot be slices. Give "
                        "-channel a number.")
        return samples[..., channel]
    if count > colours and np.ptp(samples[..., colours]) > 0:
        request.note("is partly transparent, which has no effect. If the opacity shows the pores, "
                     f"give -channel {colours + 1}.")
    return colour_values(samples, request.by_brightness) if colours == 3 else samples[..., 0]


def through_palette(indices: Samples, palette: Samples, request: Request) -> Samples:
    """The palette has a row of red, green and blue bytes for each index."""
    values = colour_values(palette, request.by_brightness)
    grey = bool(np.all(palette == palette[:, :1]))
    # A whole ramp of greys, such as ImageJ's inverting one, only says how to display the values.
    if grey and values.tolist() in (list(range(len(values))), list(range(255, -1, -1))):
        return indices
    labels = request.labels
    if not (request.by_brightness or any(map(is_colour, labels)) or (grey and (
            np.isin(labels, values).all() or max(labels) >= len(values)))):
        request.note("has a palette. Its indices count as the labels.")
        return indices
    request.note("has a palette. What it displays counts, and not its indices.")
    return np.asarray(values[indices])
