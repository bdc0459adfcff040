"""From a scan to its relative permeabilities."""
from __future__ import annotations

import glob
import shutil
from pathlib import Path
from typing import Any, Iterable

from ..command import warn
from ..scans.image import require_label
from .case import write_template
from .curve import curve_flags, curve_values, limit_drainage, minerals_of, settle_curve
from .driver import Job, drive
from .flags import Options, Parser
from .image_case import digest_of_image, prepare_scan
from .rates import check_rates
from .scan_flags import SCAN_HELP, check_scan_flags, scan_flags

DICTIONARIES = ("cell/system/controlDict", "cell/system/fvSolution",
                "cell/system/setPhaseFieldDict",
                "cell/system/relPermSweepDict", "image/constant/transportProperties")


def write_dictionaries(job: Job, facts: dict[str, Any]) -> None:
    """Into the draft"""
    curve = job.options
    settle_curve(curve, curve.named, facts)
    for label in minerals_of(curve):
        require_label(curve.named, facts["labels"], label,
                      "-mineralAngles or -mineralDrainageAngles")
    limit_drainage(curve, facts, job.case.draft)
    if curve.capillaryNumbers:
        check_rates(curve, facts, curve.boundary == "mirror")
    for template in DICTIONARIES:
        # A sample's own scatter is twenty times this tolerance of kr.
        write_template(job.case.draft, template, **curve_values(curve), libs=None,
                       krTolerance=None if curve.tolerance else 0.01)


def stamps(files: Iterable[str]) -> dict[str, list[int]]:
    """The size and the time of change of those that exist"""
    return {name: [Path(name).stat().st_size, Path(name).stat().st_mtime_ns]
            for name in sorted(files) if Path(name).exists()}


def named_files(options: Options) -> list[str]:
    return sorted({str(Path(name).resolve()) for pattern in options.files
                   for name in [pattern, *glob.glob(pattern)]})


def is_same_scan(job: Job) -> bool:
    """Whether the case has the image of these very files, so that they need not be read again.
    Files that have been removed since do not count against that."""
    known = job.settings.get("sources", {})
    return (job.settings.get("named") == named_files(job.options)
            and (job.folder / "constant/image/imageProperties").is_file()
            and all(stamp == known[name] for name, stamp in stamps(known).items()))


def make_case(job: Job) -> None:
    options, case = job.options, job.case
    resumes = job.is_known and not options.overwrite
    changes = job.changed_flags() if resumes else {}
    # Flags that read the scan in another way may still give the same image.
    scan_changes = changes.pop("image", "")
    if changes or (resumes and {"mesh", "surface"} & set(job.settings)):
        job.refuse_to_replace(changes or {"image": ""})
    if not resumes and not options.overwrite:
        case.check_is_new()
    # The case of an earlier release has its scan as it was.
    options.asIs = options.asIs or (resumes and not job.settings.get("mends"))
    found = {}
    if not resumes or scan_changes or not is_same_scan(job):
        scan = prepare_scan(options, case.draft)
        sources = [*named_files(options), *(str(file.resolve()) for file in scan.sources
                                            if file.resolve() not in (case.folder,
                                                                      *case.folder.parents))]
        found = dict(image=digest_of_image(case.draft), facts=scan.facts,
                     named=named_files(options),
                     sources={**dict.fromkeys(sources), **stamps(sources)})
    has_image = (case.folder / "constant/image/imageProperties").is_file()
    if resumes and found:
        earlier = digest_of_image(case.folder) if has_image else job.settings.get("image")
        if earlier not in (None, found["image"]):
            job.refuse_to_replace({"image": scan_changes})
    write_dictionaries(job, {**job.settings, **found}["facts"])
    if resumes and found and has_image:
        shutil.rmtree(case.draft / "constant/image")
    if resumes:
        job.save(**found)
    else:
        case.clear()
        job.begin(**found, mends=True)
    case.publish(only_missing=resumes)
    # A stored case keeps the defaults that it was made with.
    if not job.settings["entries"]:
        job.save_entries()


def solve(job: Job) -> dict[str, Any]:
    check_scan_flags(job.options)
    if job.options.fluid1Value:
        warn("-fluid1Value only adds to the pore space, as drainage places the fluids. "
             "cellStokesFoam solves them as they were scanned.")
    make_case(job)
    if not job.stops_at_coarse(facts := dict(job.settings["facts"])):
        job.sweep_image(facts)
    return facts


if __name__ == "__main__":
    drive(Parser("scanToRelPerm", "Compute the relative permeabilities and the capillary pressure "
                 "of a segmented scan. A run that was stopped resumes.", SCAN_HELP,
                 scan_flags("mirror") + curve_flags("setPhaseFieldDict")), solve)
