"""relPermReport: a report, plots, fits and simulator tables from relPermSweep's tables."""
from __future__ import annotations

import argparse
import json
import os
import shlex
import sys
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Callable

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..command import BadInput, check_is_ours, replacing, run, write_text
from ..record import Record, home_of
from .comparison import compare, read_measured
from .diffusion import describe_pores, draw_diffusivities, fit_exponents, has_diffusivity
from .fits import Fit, fit_all
from .flooding import HISTORY, plot_run
from .page import Page
from .panels import Panels
from .plan import plan_sweep
from .plots import plain, plot
from .rates import BY_RATE, Family
from .render import FOLDER, render
from .resolution import differences
from .retention import fit_retention
from .sample import Sample
from .simulator import Exporter
from .staleness import check_is_current
from .swof import PRESSURE_UNITS, as_swof
from .table import MEAN, TABLE, Table, read_table
from .transient import PORE_HISTORY, plot_transient

# The most frames of the report's animation. Each can take a second.
FRAMES = 12


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("relPermReport", description=__doc__, add_help=False)
    add = parser.add_argument
    add("sources", nargs="*", type=Path, metavar="SOURCE",
        help="cases or CSV files to overlay; fits and SWOF are for the first")
    add("-case", type=Path, default=Path(), help="the case, if no source is given")
    add("-output", type=Path, metavar="DIR", help="default: beside the first table")
    add("-label", action="append", default=[], help="a source's name; may be repeated")
    add("-title", default="", help="the title of the picture and the report")
    add("-compare", type=Path, action="append", default=[], metavar="FILE",
        help="a laboratory's table, to show as points; may be repeated")
    add("-units", choices=PRESSURE_UNITS, type=str.upper, default="METRIC",
        help="of a deck that is read, if it names none (default: METRIC)")
    add("-outputUnits", choices=PRESSURE_UNITS, type=str.upper, default="METRIC",
        help="of the tables that are written (default: METRIC)")
    add("-rows", type=int, default=20, help="the most rows of a SWOF table (default: 20)")
    add("-sgof", "-SGOF", action="store_true", help="write SGOF tables too")
    add("-wetting", type=int, choices=(1, 2),
        help="the fluid that wets in the fits, and is water in SWOF (default: the sweep's, or 1)")
    add("-throughFlow", action="store_true", help="use the through-flow columns")
    add("-monotone", action="store_true", help="change the curves as SWOF requires")
    add("-noRender", action="store_true",
        default=os.environ.get("TWOSCALE_NO_RENDER", "") not in ("", "0"),
        help="leave out ParaView's renders, as TWOSCALE_NO_RENDER=1 does")
    add("-help", "-h", "--help", action="help", help="show this text")
    return parser.parse_args()


def locate(source: Path) -> Path:
    file = (source / TABLE if source.is_dir() else
            source.with_name(TABLE.name) if source.name == BY_RATE else source)
    if not file.is_file():
        raise BadInput(f"{file}: is missing. Run relPermSweep first, or name a table.")
    return file


def analyse(sample: Sample, exporter: Exporter) -> dict[str, dict[str, Fit]]:
    """Each axis gets its fits and tables. The log shows those that stand for the sample."""
    fits, curves = {}, sample.table.curves
    # The models of air and water take van Genuchten's parameters in place of a table.
    retains = sample.table.fluids.has("air")
    exporter.remove_earlier()
    for axis in dict.fromkeys(sample.axes() + curves[0].directions()):
        exporter.explains = axis in sample.axes()
        for curve in curves:
            key = "_".join(filter(None, (axis, curve.branch)))
            fits[key] = fit_all(as_swof(curve, axis), curve.is_flood())
            fits[key].update(fit_exponents(curve, axis) if has_diffusivity(curve) else {})
            fits[key].update(fit_retention(curve, axis) if retains else {})
            if exporter.explains:
                print(("The mean" if axis == MEAN else f"Along {key}")
                      + f" ({curve.name()})" * curve.is_displacement() + ":")
                for name, best in fits[key].items():
                    print(f"  {name}: {best.text()}"
                          + f"; rms error {best.rmsError:.2g}" * (name != "Land" and best.fits))
        if not retains or exporter.gas:
            exporter.export(curves, axis)
    file = exporter.folder / "fits.json"
    write_text(file, json.dumps({key: {name: asdict(best) for name, best in found.items()}
                                 for key, found in fits.items()}, indent=2) + "\n")
    exporter.written[file] = []
    print(f"Fits:    {file}")
    return fits


def plot_sample(panels: Panels, file: Path, title: str) -> None:
    figure = Figure(figsize=(11, 7.6), constrained_layout=True)
    draws: list[Callable[[Axes], None]] = [panels.linear, panels.logarithmic, panels.pressure]
    draws += ([partial(draw_diffusivities, panels)] if has_diffusivity(panels.curves[0]) else
              [panels.coupling] * panels.curves[0].holds_interfaces())
    for place, draw in enumerate(draws, 1):
        draw(figure.add_subplot(2, 2, place))
    figure.suptitle(plain(title))
    with replacing(file) as draft:
        figure.savefig(draft, dpi=90)


def renders(table: Table) -> list[Path]:
    """Render the sweep afresh. If that fails, the report goes without."""
    case = table.file.resolve().parent.parent.parent
    if case / TABLE != table.file.resolve():
        return []
    try:
        if not (plan := plan_sweep(case, table.curves, "", None)):
            raise BadInput("the sweep's fields have not been kept. Sweep with 'keepStates true;'.")
        print("Rendering with ParaView; -noRender skips this.", flush=True)
        return render(case, replace(plan, frames=FRAMES), case / FOLDER)
    except (BadInput, OSError) as problem:
        print(f"The report has no renders: {problem}")
        return []


def commands(table: Path) -> list[str]:
    """This one, after that of scanToRelPerm or meshToRelPerm if one has made the table."""
    earlier = Record(home_of(table.resolve())).settings.get("command", "")
    return [earlier] * bool(earlier) + [shlex.join(["relPermReport", *sys.argv[1:]])]


def main() -> int:
    options = parse()
    if options.rows < 5:
        raise BadInput(f"-rows cannot be {options.rows}. Give 5 or more.")
    sources = options.sources or [options.case]
    for history, name, draw in ((HISTORY, "flood.png", plot_run),
                                (PORE_HISTORY, "history.png", plot_transient)):
        if len(sources) == 1 and any((sources[0] / history).glob("[0-9]*/history.csv")):
            picture = (options.output or sources[0] / history) / name
            draw(sources[0], picture, options.title)
            print(f"Picture: {picture}")
            if not (sources[0] / TABLE).is_file():
                return 0
    labels = options.label or [
        source.resolve().name if source.is_dir() else str(source) for source in sources]
    if len(labels) != len(sources):
        raise BadInput(f"-label is given {len(labels)} times for {len(sources)} sources. "
                       "Give one for each.")
    tables = [read_table(locate(source), label, options.throughFlow, options.units,
                         wetting=options.wetting)
              for source, label in zip(sources, labels)]
    measured = [curve for file in options.compare for curve in read_measured(
        locate(file), options.units, tables[0].file, tables[0].curves)]
    curves = [curve for table in tables for curve in table.curves]
    variables = {curve.abscissa()[0] for curve in curves + measured}
    if len(variables) > 1:
        raise BadInput(f"the sweeps vary different things ({', '.join(sorted(variables))})."
                       " Report them one by one.")

    first = tables[0]
    check_is_current(first.file)
    sample = Sample.of(first)
    if verdict := sample.verdict():
        print(verdict)
    if errors := differences(sample):
        print("Against voxels of twice the size:", *map(": ".join, errors), sep="\n  ")
    if has_diffusivity(first.curves[0]):
        head, *rows = describe_pores(sample)
        for name, *values in rows:
            print(f"{name}:", "; ".join(map(" ".join, zip(values, head[1:]))))
    folder = options.output or first.file.resolve().parent
    for name in ("report.html", "fits.json", "relPerm.png"):
        check_is_ours(folder / name)
    exporter = Exporter(folder, first.fluids, options.monotone, options.rows, options.sgof,
                        {first.file: []}, options.outputUnits, limits=first.limits)
    fits = {}
    if first.is_unfinished():
        exporter.remove_earlier()
    elif variables == {"saturation"} and all(
            len(curve["saturation"]) > (1 if curve.is_displacement() else 2)
            for curve in first.curves):
        fits = analyse(sample, exporter)
    else:
        print("Fits and SWOF tables need three or more saturations, and are left out.")
    for points in measured:
        print(compare(points, sample))

    picture = folder / "relPerm.png"
    one_rock = len(tables) == 1 and variables == {"saturation"} and (
        curves[0].is_displacement() or bool(measured))
    if one_rock:
        plot_sample(Panels(sample, measured), picture, options.title)
    else:
        plot([*map(Sample.of, tables)], picture, options.title)
    print(f"Picture: {picture}")
    if family := Family.beside(first.file):
        family.plot(folder / "relPermByRate.png", options.title)
        exporter.written[family.file] = []
        print(f"{family.summary()}\nPicture: {folder / 'relPermByRate.png'}")
    Page(options.title or labels[0], sample, measured, fits, exporter.written,
         commands(first.file), None if one_rock else picture,
         [] if options.noRender else renders(first), family).write(folder / "report.html")
    print(f"Report:  {folder / 'report.html'}")
    if first.is_unfinished():
        raise BadInput(f"{first.file}: is an unfinished sweep, so it gets no fits and no SWOF "
                       "tables. Run it again, and it goes on.")
    return 0


if __name__ == "__main__":
    run(main)
