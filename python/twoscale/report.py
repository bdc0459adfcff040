"""relPermReport: plots, fits and SWOF tables from the tables of relPermSweep."""
import argparse
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np

from .command import BadInput, run, write_text
from .fits import MODELS, fit
from .plots import plot
from .swof import Swof
from .table import Curve, read_curves

TABLE = Path("postProcessing/relPerm/relPerm.csv")
ORIGIN = "From relPermReport"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("relPermReport", description=__doc__, add_help=False)
    add = parser.add_argument
    add("sources", nargs="*", type=Path, metavar="SOURCE",
        help="cases or CSV files to overlay; fits and SWOF are for the first")
    add("-case", type=Path, default=Path(), help="the case, if no source is given")
    add("-output", type=Path, metavar="DIR", help="default: beside the first table")
    add("-label", action="append", default=[], help="a source's name; may be repeated")
    add("-title", default="", help="the picture's title")
    add("-wetting", type=int, choices=(1, 2), default=1,
        help="the fluid that wets in the fits, and is water in SWOF (default: 1)")
    add("-throughFlow", action="store_true", help="use the through-flow columns")
    add("-monotone", action="store_true", help="change the curves as SWOF requires")
    add("-help", "-h", "--help", action="help", help="show this text")
    return parser.parse_args()


def locate(source: Path) -> Path:
    file = source / TABLE if source.is_dir() else source
    if not file.is_file():
        raise BadInput(f"{file}: is missing. Run relPermSweep first, or name a table.")
    return file


def as_swof(curve: Curve, axis: str, wetting: int) -> Swof:
    saturation = curve["saturation"]
    pressure = np.full_like(saturation, np.nan)
    if "capillaryPressure" in curve:
        mixed = (saturation > 1e-9) & (saturation < 1 - 1e-9)
        pressure[mixed] = curve["capillaryPressure"][mixed]
    first, second = (curve[f"kr{k}_{axis * 2}"] for k in "12")
    if wetting == 1:
        return Swof(saturation, first, second, pressure)
    return Swof(1 - saturation[::-1], second[::-1], first[::-1], -pressure[::-1])


def write_swof(computed: Swof, file: Path, monotone: bool, held: bool) -> None:
    if file.exists() and not file.read_bytes().startswith(f"-- {ORIGIN}".encode()):
        raise BadInput(f"{file}: was not written by relPermReport, and would be lost. "
                       "Move it, or name another folder with -output.")
    table = computed.to_end_points() if held else computed
    faults = "; ".join(table.faults())
    if faults and not monotone:
        file.unlink(missing_ok=True)
        print(f"  No {file.name}: {faults}. -monotone changes the curves to suit SWOF.")
        return
    notes = [f"{ORIGIN}, in METRIC units."]
    if table is not computed:
        notes.append("The first row is extrapolated, as water still flows at the lowest "
                     "computed saturation.")
    blocked = table.saturation[(table.water == 0) & (table.oil == 0)]
    if held and blocked.size:
        notes.append(f"Neither fluid spans the sample from Sw = {blocked.min():.2f} to "
                     f"{blocked.max():.2f}, so a simulator can move nothing there.")
    if faults:
        notes.append(f"Changed on request, because {faults}.")
    if table.capillary_pressure() is None:
        notes.append("Pcow is left at 0, as the computed one does not fall with Sw.")
    write_text(file, table.text(notes))
    print(f"  Wrote {file}", *notes[1:], sep="\n    ")


def analyse(curves: list[Curve], folder: Path, options: argparse.Namespace) -> None:
    fits: dict[str, dict[str, object]] = {}
    for curve in curves:
        for axis in curve.directions():
            key = "_".join(filter(None, (axis, curve.branch)))
            table = as_swof(curve, axis, options.wetting)
            print(f"Along {key}:")
            for model in MODELS:
                best = fit(model, table.saturation, table.water, table.oil)
                fits.setdefault(key, {})[model] = asdict(best)
                values = ", ".join(f"{name} {value:.3f}"
                                   for name, value in best.parameters.items())
                print(f"  {model}: {values}; rms error {best.rmsError:.2g}")
            write_swof(table, folder / f"SWOF_{key}.inc", options.monotone,
                       curve.holds_interfaces())
    write_text(folder / "fits.json", json.dumps(fits, indent=2) + "\n")
    print(f"Fits:    {folder / 'fits.json'}")


def main() -> int:
    options = parse()
    sources = options.sources or [options.case]
    labels = options.label or [
        source.resolve().name if source.is_dir() else str(source) for source in sources]
    if len(labels) != len(sources):
        raise BadInput(f"-label is given {len(labels)} times for {len(sources)} sources. "
                       "Give one for each.")
    sweeps = [read_curves(locate(source), label, options.throughFlow)
              for source, label in zip(sources, labels)]
    curves = [curve for sweep in sweeps for curve in sweep]
    variables = {curve.abscissa()[0] for curve in curves}
    if len(variables) > 1:
        raise BadInput(f"the sweeps vary different things ({', '.join(sorted(variables))})."
                       " Report them one by one.")

    folder = options.output or locate(sources[0]).resolve().parent
    if variables == {"saturation"} and all(len(c["saturation"]) > 2 for c in sweeps[0]):
        analyse(sweeps[0], folder, options)
    else:
        print("Fits and SWOF tables need three or more saturations, and are left out.")
    plot(curves, folder / "relPerm.png", options.title)
    print(f"Picture: {folder / 'relPerm.png'}")
    return 0


if __name__ == "__main__":
    run(main)
