"""A case for allenCahnFoam, in which one fluid is pushed through an image from a reservoir at one
end to one at the other. Fluid 1 is the water."""
from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..command import BadInput, warn
from ..limits import check_memory
from ..scans.image import FLUID1, FLUID2, SOLID, Image, require_label
from .case import write_template
from .curve import decomposition
from .flags import SIGMA, VISCOSITIES, Flag, Options, angles, choice, either, number, positive
from .image_case import Scan, drop_closed_pores, mesh_image, write_image
from .quantities import fluid_entries

# The interface's width, in voxels. With fewer it sticks to the grid in a slow flow.
WIDTH = 4
# allenCahnFoam's, as in memoryNeeds.H
BYTES_PER_CELL = 1700
ANGLE = (lambda angle: 0 < angle < 180, "degrees through the water, above 0 and below 180.")
FLOOD_FLAGS = [replace(flag, help="With -boundary inletOutlet. " + flag.help) for flag in (
    Flag("direction", "axis", "x, y or z (default: the first that percolates)", choice(*"xyz")),
    Flag("inject", "oil|water", "What enters (default: oil; with -fluid1Value, water)",
         choice("oil", "water")),
    Flag("capillaryNumber", "value", "mu u/sigma of that fluid at the inlet (default: 1e-6)",
         number(lambda value: 0 < value < 1, "Give a positive number, less than 1; a reservoir has "
                "about 1e-6."), 1e-6),
    Flag("rate", "m^3/s", "In its place. A picture is one voxel deep.", positive()),
    Flag("poreVolumes", "n|breakthrough", "When to stop (default: 1)",
         either("breakthrough", positive()), 1),
    VISCOSITIES, SIGMA,
    Flag("contactAngle", "degrees", "Through the water (default: 45)",
         number(ANGLE[0], "Give " + ANGLE[1]), 45),
    Flag("mineralAngles", "(label degrees ...)", "For the minerals with these labels",
         angles(*ANGLE), []))]


def check_flood_flags(options: Options) -> None:
    if options.boundary != "inletOutlet":
        for flag in FLOOD_FLAGS:
            if flag.name in options.given:
                warn(f"-{flag.name} has no effect without -boundary inletOutlet.")
    elif options.noMesh:
        raise BadInput(f"{options.named}: -boundary inletOutlet needs a mesh. Leave out -noMesh.")
    elif options.rate and "capillaryNumber" in options.given:
        raise BadInput(f"{options.named}: takes -rate or -capillaryNumber, but not both.")


def checked_throat(draft: Path, image: Image, axis: str) -> float:
    """The diameter, in voxels, of the largest sphere that passes from the inlet to the outlet."""
    throat: float = drop_closed_pores(draft, image, "-throat", axis)["throat"]
    finding = (f"has no way from the inlet to the outlet that is wider than {throat:.2g} voxels, "
               f"and the interface takes {WIDTH}. Throats need twice that, so these are too narrow")
    # The throat is measured between the centres of solid voxels, so it is one voxel more than the
    # open gap. Refinement multiplies only the gap.
    cure = (f"Refine it by a further factor of {math.ceil((2 * WIDTH - 1) / max(throat - 1, 1))}, "
            "with -refine.")
    if throat < WIDTH:
        raise BadInput(f"{image.file}: {finding}. {cure}")
    if throat < 2 * WIDTH:
        warn(f"{image.file} {finding} for accurate entry pressures. {cure}")
    return throat


def add_reservoirs(image: Image, axis: int, layers: int, injected: int, has_fluids: bool) -> None:
    resident = FLUID1 + FLUID2 - injected
    codes = image.codes if has_fluids else np.where(image.codes < SOLID, resident, image.codes)
    image.codes = np.pad(codes.astype("u1"), [(layers * (i == axis),) * 2 for i in (2, 1, 0)],
                         constant_values=(injected, resident))


def write_flood_case(draft: Path, scan: Scan, options: Options) -> str:
    """Returns what the log says of the flood."""
    image, facts = scan.image, scan.facts
    name = options.direction or facts["plug"] or facts["percolates"][0]
    if name not in facts["percolates"]:
        raise BadInput(f"{image.file}: has no path from the inlet to the outlet along {name}. Give "
                       "another -direction, or check -poreValue.")
    own_angles = dict(options.mineralAngles)
    for label in own_angles:
        require_label(image.file, image.labels, label, "-mineralAngles")
    # A solid with one label has one wall patch, which takes that label's angle.
    angle = own_angles.get(image.labels[0], options.contactAngle) if len(image.labels) == 1 \
        else options.contactAngle
    # A meniscus that bulges out of a pore must not reach the end of its reservoir, so that is as
    # deep as the critical throat is wide. The lower bound leaves room for the diffuse interface,
    # and the upper one limits the cells that are added.
    layers = max(3 * WIDTH, math.ceil(min(checked_throat(draft, image, name), 12 * WIDTH)))
    axis, voxel = "xyz".index(name), image.voxel_size
    length, section = image.dims[axis], image.codes.size // image.dims[axis]
    water = options.inject == "water" if options.inject else bool(options.fluid1Value)
    add_reservoirs(image, axis, layers, FLUID1 if water else FLUID2, bool(options.fluid1Value))
    write_image(draft, image, options, has_fluids=True)
    cells = drop_closed_pores(draft, image, "-along", name)["pores"]
    check_memory(image.file, "a flood of its mesh", BYTES_PER_CELL * cells)

    (mu1, mu2), sigma = options.viscosities, options.sigma
    porosity = (cells - 2 * layers * section) / (section * length)
    inlet_area = section * voxel * (options.depth or voxel)
    viscosity = mu1 if water else mu2
    speed = (options.rate / inlet_area if options.rate
             else options.capillaryNumber * sigma / viscosity)
    pore_time = porosity * length * voxel / speed
    # Breakthrough comes within one pore volume. Either kind of run writes 40 times in one.
    stops = options.poreVolumes == "breakthrough"
    end = pore_time * (1.5 if stops else options.poreVolumes)
    interval = float(f"{end / (60 if stops else 40):.2g}")
    values = dict(
        decomposition(image.dims), **fluid_entries([mu1, mu2], sigma),
        interfaceWidth=WIDTH * voxel,
        depth=options.depth, depthAngle=angle if options.depth else None, writeInterval=interval,
        endTime=float(f"{interval * math.ceil(end / interval - 1e-9):.12g}"),
        # The first step need only be safe, as the step then grows by itself.
        deltaT=f"{0.1 * voxel * min(mu1, mu2) / sigma:.2g}", stopAtBreakthrough=stops,
        # This follows docs/displacement.md: in a slow flow a hundredth of sigma over the mean
        # viscosity, and in a fast one the speed in the throats.
        mobility=f"{max(0.02 * sigma / (mu1 + mu2), 3 * speed / porosity):.3g}",
        velocity=[speed * (i == axis) for i in range(3)], injected=int(water), angle=angle,
        minerals="\n    ".join(f"mineral{label} {{ type phaseFieldContactAngle; theta0 {own:g}; }}"
                               for label, own in own_angles.items()) if len(image.labels) > 1
        and own_angles else None)
    for template in ("flood/system/controlDict", "flood/system/fvSchemes",
                     "flood/system/fvSolution",
                     "cell/system/decomposeParDict", "flood/constant/transportProperties",
                     "flood/0/U", "flood/0/p_rgh", "flood/0/alpha"):
        write_template(draft, template, **values)
    mesh_image(draft, image, "-flood", name, "-reservoir", str(layers))
    facts["pores"] = cells
    return (f"{'Water' if water else 'Oil'} enters along {name} at {speed:g} m/s, or "
            f"{speed * inlet_area:g} m^3/s: a capillary number of {viscosity * speed / sigma:g}\n"
            f"One pore volume takes {pore_time:g} s")
