"""From a scan to an image case, which is the form in which the solvers take it. imageCase.H
describes its files."""
from __future__ import annotations

import hashlib
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ..command import BadInput
from ..dictionaries import parse, read, shown
from ..lengths import shown_length
from ..scans.blank_slices import crop_blank_slices
from ..scans.image import FIRST_LABEL, FLUID1, SOLID, Image
from ..scans.plug import cut_out_plug, find_plug
from ..scans.preview import middle_slices, write_preview
from ..scans.request import ALL, Request
from ..scans.resample import refine
from ..scans.segment import Rule, otsu_threshold, segmented
from ..scans.sides import close_sides
from ..scans.speckle import is_speckled, remove_speckle
from ..scans.volume import Samples
from .case import write_template
from .flags import Options
from .launch import facts_from

PREVIEW = "postProcessing/scan/slices.png"


@dataclass
class Scan:
    """The image that the flags describe, without its closed pores"""
    image: Image
    # What dropClosedPores has found, with the size, the labels, the porosities and a plug's axis
    facts: dict[str, Any]
    # The files and folders that it has been read from
    sources: set[Path]


def read_scan(options: Options) -> tuple[Image, set[Path]]:
    crop = options.crop
    request = Request(
        options.files, options.dims, bool(options.bigEndian), options.dataType,
        channel=ALL if options.channel == "all" else options.channel,
        frame=ALL if options.frame == "all" else options.frame,
        dataset=options.dataset, voxel_sides=options.voxelSize, flip_y=bool(options.flipY),
        as_is=bool(options.asIs),
        crop=[*crop[:2], 0, *crop[2:], 1] if len(crop) == 4 else crop)
    rule = Rule(options.poreValue, options.fluid1Value, options.threshold, bool(options.poreAbove),
                options.unresolved and options.unresolved[0], options.outsideValue)
    if options.threshold == "otsu":
        rule.threshold = otsu_threshold(request, rule)
    image = segmented(request, rule, options.coarsen)
    if options.threshold == "otsu" and not (options.poreAbove or options.poreBelow
                                            or options.asIs) \
            and (share := image.count_pores() / image.sample_volume()) > 0.5:
        raise BadInput(f"{image.file}: has {100 * share:.0f} % of its voxels below Otsu's "
                       "threshold, which is more than a rock has pores. Give -poreAbove if the "
                       "pores are the bright part, or -poreBelow if they are the dark one.")
    return image, request.sources


def check_sizes(image: Image, options: Options) -> None:
    # This is far above the permeability of any pore too fine to be seen.
    if options.unresolved and options.unresolved[2] > 1e4 * image.voxel_size ** 2:
        raise BadInput(f"{image.file}: -unresolved has a permeability far above an open voxel's. "
                       "Give it in m^2, such as 1e-15 for 1 mD.")
    if not options.voxelSize and image.voxel_size >= 1e-3 * options.coarsen:
        raise BadInput(f"{image.file}: gives its voxels a side of "
                       f"{shown_length(image.voxel_size / options.coarsen)}, which resolves no "
                       "rock's pores. Give the true one with -voxelSize, such as 5um.")
    if options.depth and 1 not in image.dims:
        raise BadInput(f"{image.file}: is a volume, and -depth is for a picture. Leave it out, or "
                       "take one slice with -crop.")
    if not options.depth and 1 in image.dims:
        print("The picture's depth is taken as endless. For a micromodel, give its etch depth with "
              "-depth.")


def write_image(draft: Path, image: Image, options: Options, total_porosity: float = 1,
                has_fluids: bool = False) -> None:
    def write(name: str, value: Callable[[Samples], Any]) -> None:
        with (draft / "constant/image" / name).open("wb") as stream:
            for layer in image.codes:
                stream.write(value(layer).tobytes())

    label, porosity, permeability = options.unresolved or [None] * 3
    write_template(
        draft, "image/constant/image/imageProperties", dims=image.dims, voxelSize=image.voxel_size,
        boundary="periodic" if image.periodic else "mirror", labels=image.labels,
        totalPorosity=float(f"{total_porosity:.12g}"), measuredPorosity=options.porosity,
        sampleShare=None if image.sample_share == 1 else float(f"{image.sample_share:.12g}"),
        label=label, porosity=porosity, permeability=permeability)
    write("solid.raw", lambda layer: layer >= SOLID)
    if options.fluid1Value or has_fluids:
        write("fluid1.raw", lambda layer: layer == FLUID1)
    if len(image.labels) > 1 or options.unresolved:
        write("labels.raw", lambda layer: (layer - np.uint8(SOLID)) * (layer > SOLID))


def drop_closed_pores(draft: Path, image: Image, *flags: str) -> dict[str, Any]:
    """In the draft's image, and in this one."""
    facts = facts_from(["dropClosedPores", *flags], draft, image.file)
    for name in ("solid.raw", "labels.raw"):
        if (file := draft / "constant/image" / name).is_file():
            with file.open("rb") as stream:
                for layer in image.codes:
                    stored = np.frombuffer(stream.read(layer.size), "u1").reshape(layer.shape)
                    layer[(layer < SOLID) & (stored > 0) if name == "solid.raw"
                          else (layer > SOLID) & (stored == 0)] = SOLID
    return facts


def mesh_image(draft: Path, image: Image, *flags: str) -> None:
    """Give the draft a mesh in place of its image."""
    (draft / "scan/constant").mkdir(parents=True)
    (draft / "constant/image").rename(draft / "scan/constant/image")
    facts_from(["imageToMesh", "scan", *flags], draft, image.file)
    shutil.rmtree(draft / "scan")


def describe(image: Image, total_porosity: float, facts: dict[str, Any], options: Options) -> None:
    pores, plug = facts["pores"] / image.sample_volume(), facts["plug"]
    print(f"Image of {shown(image.dims)} voxels of {image.voxel_size:g} m\n"
          f"Total porosity     {total_porosity:g}\n"
          f"Connected porosity {pores:g} ({facts['closed']} closed pores dropped)")
    for axis, side in zip("xyz", image.dims):
        if side > 1:
            print(f"Along {axis} the pore space "
                  + ("percolates" if axis in facts["percolates"] else "does not percolate"))
    if image.sample_share < 1:
        print(f"The sample fills {image.sample_share:g} of the image. Porosity and permeability "
              "refer to it" + f", and the permeability has a meaning only along {plug}" * bool(plug)
              + ".")
    if options.unresolved:
        print(f"Unresolved pores add {facts['porosity'] - pores:g} to the connected porosity")
    if options.porosity:
        # A good segmentation can overshoot the laboratory by a tenth.
        if facts["porosity"] > 1.1 * options.porosity:
            raise BadInput(f"{image.file}: has a porosity of {facts['porosity']:.4g}, which is "
                           f"more than -porosity {options.porosity:g}. Check -poreValue or "
                           "-threshold, or leave -porosity out.")
        print(f"Of the measured porosity the scan lacks "
              f"{max(options.porosity - facts['porosity'], 0):.3g}, which counts as water in "
              "unresolved pores.")


def mend(image: Image, options: Options) -> int | None:
    """Remove what is no part of the sample, unless the flags forbid it. Returns a plug's axis."""
    if options.clean or (not options.asIs and is_speckled(image)):
        remove_speckle(image)
    axis = "xyz".index(options.plug) if options.plug else None
    seeks = axis is None and options.boundary != "periodic"
    if seeks and image.sample_share < 1:
        axis = find_plug(image)
    if not options.asIs:
        crop_blank_slices(image, [*options.crop[:len(options.crop) // 2], 0, 0, 0], axis)
    if seeks and image.sample_share == 1 and not options.asIs:
        axis = find_plug(image)
    if axis is not None and (options.plug or image.sample_share == 1):
        cut_out_plug(image, axis, options.plugDiameter and options.plugDiameter / options.coarsen)
    return axis


def prepare_scan(options: Options, draft: Path) -> Scan:
    """Read and check the scan, and write its image and a picture of it into a draft."""
    image, sources = read_scan(options)
    check_sizes(image, options)
    plug_axis = mend(image, options)
    close_sides(image, options.boundary)
    unresolved = options.unresolved and FIRST_LABEL + image.labels.index(options.unresolved[0])

    def porosity() -> float:
        hidden = sum(np.count_nonzero(layer == unresolved) * options.unresolved[1]
                     for layer in image.codes) if unresolved else 0
        return float(image.count_pores() + hidden) / image.sample_volume()

    total, before = porosity(), middle_slices(image.codes)
    write_image(draft, image, options, total)
    facts = drop_closed_pores(draft, image)
    write_preview(draft / PREVIEW, before, middle_slices(image.codes), unresolved)
    if options.refine > 1:
        refine(image, options.refine)
        write_image(draft, image, options, total)
        facts = {**drop_closed_pores(draft, image), "closed": facts["closed"]}
    facts.update(dims=image.dims, labels=image.labels, sampleVolume=image.sample_volume(),
                 porosity=porosity(), totalPorosity=total,
                 plug="" if plug_axis is None else "xyz"[plug_axis])
    describe(image, total, facts, options)
    print("The middle slices, with dark pores, red closed ones and pale solid:",
          draft.parent / PREVIEW)
    return Scan(image, facts, sources)


def digest_of_image(case: Path) -> str:
    """Of what a curve depends on. It leaves out the fluids, which drainage places anew."""
    folder = case / "constant/image"
    properties = parse(read(folder / "imageProperties"))
    # The labels count by their values, whatever their order.
    labels = [0, *map(int, properties.pop("labels", "( )").split()[1:-1])]
    ranks = np.argsort(np.argsort(labels)).astype("u1").tobytes().ljust(256)
    for name in ("FoamFile", "totalPorosity"):
        properties.pop(name, None)
    digest = hashlib.sha1(repr((sorted(properties.items()), sorted(labels))).encode())
    for file in filter(Path.is_file, (folder / "solid.raw", folder / "labels.raw")):
        with file.open("rb") as stream:
            while block := stream.read(1 << 20):
                digest.update(block.translate(ranks) if file.stem == "labels" else block)
    return digest.hexdigest()
