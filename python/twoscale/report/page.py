"""report.html: one page that holds its own pictures, and needs no scripts."""
from __future__ import annotations

import base64
import io
import os
from dataclasses import dataclass
from functools import partial
from html import escape
from pathlib import Path
from typing import Callable, Iterable, Sequence
from urllib.parse import quote

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from ..command import write_text
from ..fluids import Fluids, capital
from ..record import QUICK
from .comparison import compare
from .diffusion import describe_pores, draw_diffusivities, draw_resistivity, has_diffusivity
from .fits import EndPoints, Fit
from .panels import Panels
from .rates import Family
from .resolution import differences
from .retention import RETENTION, describe_retention
from .sample import Sample
from .swof import as_swof
from .table import Curve, Table

MILLIDARCY = 9.869233e-16
# By their values in a sweep's slices: the solid, both fluids, the trapped one, and unresolved pores
PHASES = ("#d9d4c7", "#0072B2", "#E69F00", "#b82129", "#9ecae1")


def paragraph(text: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(text)}</p>'


def grid(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose first column names the rows."""
    top = "".join(f"<th>{escape(cell)}</th>" for cell in head)
    body = "".join(f"<tr><th>{escape(first)}</th>"
                   + "".join(f"<td>{escape(cell)}</td>" for cell in rest) + "</tr>"
                   for first, *rest in rows)
    return f'<div class="wide"><table><tr>{top}</tr>{body}</table></div>'


def picture(data: bytes, kind: str, caption: str) -> str:
    return (f'<figure><img alt="{escape(caption)}" src="data:image/{kind};base64,'
            f'{base64.b64encode(data).decode()}"><figcaption>{escape(caption)}</figcaption>'
            "</figure>")


def panel(draw: Callable[[Axes], None], caption: str) -> str:
    figure, data = Figure(figsize=(5, 3.9), constrained_layout=True), io.BytesIO()
    draw(figure.add_subplot())
    figure.savefig(data, format="svg", metadata={"Date": None})
    return picture(data.getvalue(), "svg+xml", caption)


@dataclass
class Page:
    title: str
    sample: Sample
    measured: list[Curve]
    # By direction and branch, and then by formula
    fits: dict[str, dict[str, Fit]]
    # The files to link to, with their notes
    files: dict[Path, list[str]]
    commands: list[str]
    # A picture to show beside the page's own, if there is one
    overlay: Path | None
    # The files that ParaView has just written
    renders: list[Path]
    by_rate: Family | None = None

    @property
    def table(self) -> Table:
        return self.sample.table

    @property
    def fluids(self) -> Fluids:
        return self.table.fluids

    def against_saturation(self) -> bool:
        return self.table.curves[0].abscissa()[0] == "saturation"

    def verdict(self) -> str:
        text = "".join(paragraph(warning, "warning") for warning in self.table.warnings)
        if not (found := self.sample.found):
            text += "".join(paragraph(limit[0].upper() + limit[1:], "warning")
                            for limit in self.table.limits)
            return text + paragraph("Resolution and size are judged only for the sweep of an "
                                    "image case, or of a drained mesh.")
        if model := found.get("displacement"):
            text += paragraph(f"The displacement model {model} has placed the fluids, " + (
                "in bulk states, which have no layer at an inlet." if found["bulk"] else
                "from an inlet at one side."))
        if axes := self.sample.verdict():
            text += paragraph(axes)
        text += "".join(paragraph(limit[0].upper() + limit[1:], "warning")
                        for limit in self.table.limits if "permeable" in limit or QUICK in limit)
        if doubt := found.get("doubt"):
            text += paragraph(f"That model {doubt}. phaseField suits this case better.", "warning")
        unit, sample = ("cells", "mesh") if found.get("mesh") else ("voxels", "image")
        throat = (f"The critical throat along {found['direction']} is {found['throatWidth']:.1f} "
                  f"{unit} wide ({1e6 * found['throatWidth'] * found['voxelSize']:.3g} \u00b5m). ")
        if check := self.sample.surface_check():
            text += paragraph(throat + check["text"], "result" if check["passed"] else "warning")
        elif not found["resolved"]:
            text += paragraph(throat + "The resolution is too coarse: the permeability can be off "
                              "by 5 % and more.", "warning")
        elif sample == "mesh":
            text += paragraph(throat + "Without its surface, the mesh's error cannot be measured.")
        else:
            text += paragraph(throat + "The resolution is sufficient.", "good")
        if found.get("lattice"):
            return text + paragraph("The cell is periodic, and stands for an endless lattice of "
                                    "its copies.", "good")
        size = f"The {sample} is {found['sizeInPores'] or 0:.0f} pores across. "
        return text + (
            paragraph(size + "The size is sufficient.", "good") if found["largeEnough"] else
            paragraph(size + "It is too small to stand for its material: another piece can differ "
                      "by 30 % and more in permeability.", "warning"))

    def resolution(self) -> str:
        rows = differences(self.sample)
        return paragraph("The same sample has been solved on voxels of twice the size. Take each "
                         "difference as the error that the resolution may cause."
                         ) + grid(("", "Difference"), rows) if rows else ""

    def properties(self) -> str:
        curve = self.table.curves[0]
        rows = [("Porosity", f"{curve['porosity'][0]:.4f}")] if "porosity" in curve else []
        for axis in curve.directions():
            if (name := "permeability_" + 2 * axis) in curve:
                rows.append((f"Permeability {self.sample.along(axis)}",
                             f"{curve[name][0] / MILLIDARCY:.4g} mD "
                             f"({curve[name][0]:.4g} m\u00b2)"))
        if (pressure := self.sample.found.get("breakthroughPressure")) is not None:
            rows.append((f"Breakthrough of {self.fluids.name(self.fluids.invading)} "
                         + self.sample.along(self.sample.found["direction"]),
                         f"{pressure if self.fluids.wetting == 1 else -pressure:.4g} Pa, at "
                         f"{self.fluids.symbol('S', 1)} = "
                         f"{self.sample.found['breakthroughSaturation']:.2f}"))
        return grid((), rows) if rows else ""

    def residual(self) -> str:
        flood = self.table.curves[-1]
        if not (self.against_saturation() and flood.is_flood()) or self.table.is_unfinished():
            return ""
        tables = {axis: as_swof(flood, axis) for axis in flood.directions()}
        residual = 1 - tables[flood.directions()[0]].saturation[-1]
        stops = {axis: 1 - table.oil_stops() for axis, table in tables.items()}
        oil, kro = self.fluids.name(self.fluids.invading), self.fluids.symbol(
            "kr", self.fluids.invading)
        text = paragraph(f"The {flood.name()} leaves a residual {oil} of {residual:.3f}.",
                         "result")
        lattice = self.sample.found.get("lattice")
        doubt = 0 if lattice else self.sample.found.get("residualRange", 0)
        low, high = residual - doubt, max(residual + doubt, *stops.values())
        if high - low > 5e-4 and not self.sample.normal():
            text += paragraph(
                f"The sample's size leaves a range of {low:.3f} to {high:.3f} open, which narrows "
                "as the sample grows. " * (not lattice)
                + f"{capital(oil)} stops spanning the sample "
                + ", ".join(f"at {stop:.3f} along {axis}" for axis, stop in stops.items())
                + f". Any simulator's table and the fits carry {kro} on to the residual; the "
                "curves below are as computed.")
        return text

    def end_points(self) -> str:
        if not self.against_saturation() or self.table.is_unfinished():
            return ""
        text, oil = "", self.fluids.name(self.fluids.invading)
        (sw, krw), (so, kro) = ([self.fluids.symbol(stem, fluid) for stem in ("S", "kr")]
                                for fluid in (self.fluids.wetting, self.fluids.invading))
        for curve in self.table.curves:
            columns = {}
            for axis in curve.directions():
                table = as_swof(curve, axis)
                ends = EndPoints.of(table, curve.is_flood())
                columns[self.sample.along(axis)] = [
                    ends.oilFrom, ends.kroMax, 1 - ends.oilTo,
                    table.water[-1] if curve.is_flood() else
                    float(np.interp(ends.oilTo, table.saturation, table.water))]
            if not self.sample.anisotropy():
                each = np.array(list(columns.values()))
                columns.update(mean=each.mean(axis=0), spread=np.ptp(each, axis=0))
            names = [f"Lowest {sw}", f"{kro} there", f"{so} at which {oil} stops spanning",
                     f"{krw} at the residual {oil}" if curve.is_flood() else f"{krw} there"]
            text += grid([curve.name().capitalize(), *columns],
                         [[name] + [f"{column[i]:.3g}" for column in columns.values()]
                          for i, name in enumerate(names)]) + "<br>"
        return text

    def jumps(self) -> str:
        places = [f"in the {curve.name()} at {self.fluids.symbol('S', 1)} = {jumps}"
                  for curve in self.table.curves if (jumps := curve.jumps(1))]
        return paragraph(
            "Many pores fill at one pressure, and the sample has no equilibrium within such a "
            f"jump, or Haines jump. The hollow points lie there: {', and '.join(places)}. Each is "
            "solved for the fluids as they lie on their way through the jump.") if places else ""

    def curves(self) -> str:
        text = ""
        if self.against_saturation():
            last = self.table.curves[-1]
            panels = Panels(self.sample, self.measured)
            shown = [panel(panels.linear, "Relative permeability"),
                     panel(panels.logarithmic, "The same on a logarithmic axis")]
            if "capillaryPressure" in last:
                shown.append(panel(panels.pressure, "Capillary pressure"))
            if last.holds_interfaces():
                shown.append(panel(panels.coupling, "Each fluid's own mobility, and its drag on "
                                   "the other"))
            text = f'<div class="plots">{"".join(shown)}</div>'
            for points in self.measured:
                text += paragraph(compare(points, self.sample))
            text += self.jumps() + self.corners()
        return text + (picture(self.overlay.read_bytes(), "png", "All results of the sweeps")
                       if self.overlay else "")

    def rates(self) -> str:
        if not (family := self.by_rate):
            return ""
        return ("".join(paragraph(warning, "warning") for warning in family.warnings)
                + paragraph(family.summary(), "result") + '<div class="plots">'
                + panel(family.draw_curves, "What flows at each capillary number")
                + panel(family.draw_desaturation, "The desaturation curve") + "</div>")

    def diffusion(self) -> str:
        if not has_diffusivity(self.table.curves[0]):
            return ""
        head, *rows = describe_pores(self.sample)
        if not self.against_saturation():
            return grid(head, rows)
        panels, water = Panels(self.sample, []), self.fluids.water
        return grid(head, rows) + '<div class="plots">' + panel(
            partial(draw_diffusivities, panels), "Each fluid's diffusivity over that of the pores"
        ) + panel(partial(draw_resistivity, panels), "The inverse of that for "
                  + self.fluids.name(water)) + "</div>" + paragraph(
            f"Among the fits, Archie's n is the exponent of the {self.fluids.name(water)} "
            f"saturation in its relative diffusivity, and Bruggeman's n is that for "
            f"{self.fluids.name(3 - water)}.")

    def retention(self) -> str:
        columns = {f"{capital(curve.name())} {self.sample.along(axis)}":
                   describe_retention(curve, fit) for axis in self.sample.axes()
                   for curve in self.table.curves
                   if (fit := self.fits_of(curve, axis).get("vanGenuchtenRetention"))}
        return grid(["", *columns], zip(RETENTION, *columns.values())) if columns else ""

    def fits_of(self, curve: Curve, axis: str) -> dict[str, Fit]:
        return self.fits.get("_".join(filter(None, (axis, curve.branch))), {})

    def corners(self) -> str:
        text, wet = "", self.fluids.wetting
        name, sw, krw = self.fluids.name(wet), *(self.fluids.symbol(s, wet) for s in ("S", "kr"))
        for curve in self.table.curves:
            if "cornerKr" in curve and curve["cornerKr"].any():
                water = curve.kr(str(wet), self.sample.axes()[0])
                mostly = curve.saturation(wet)[curve["cornerKr"] > water / 2]
                text += (f"In the {curve.name()} they add at most {curve['cornerKr'].max():.2g} to "
                         + krw + (f", and are over half of it from {sw} = {mostly.min():.2f} to "
                                  f"{mostly.max():.2f}. " if mostly.size else ". "))
        if volume := max(curve.columns.get("cornersaturation", np.zeros(1)).max()
                         for curve in self.table.curves):
            text += f"Their {name} counts in {sw}, with at most {volume:.2g}."
        unit = "cell" if self.sample.found.get("mesh") else "voxel"
        return text and paragraph(f"Corners that are narrower than a {unit} conduct {name} by "
                                  "corner-flow theory. " + text)

    def rendered(self) -> str:
        captions = {".png": "One state of the sweep", ".gif": "The course of the sweep"}
        figures = "".join(picture(file.read_bytes(), file.suffix[1:], captions[file.suffix])
                          for file in self.renders if file.suffix in captions)
        return figures and f'<div class="renders">{figures}</div>' + paragraph(
            "The figures are those of the whole sample, also where only its middle is drawn. To "
            "explore it, run paraview postProcessing/render/state.pvsm in the case's folder.")

    def slices(self) -> str:
        figures = []
        seen: set[int] = set()
        for curve in self.table.curves:
            if not curve.is_displacement() or "state" not in curve:
                continue
            order = np.argsort(curve["state"])[1:]
            for row in dict.fromkeys(order[i * (len(order) - 1) // 2] for i in range(3)
                                     if len(order)):
                file = self.table.file.parent / f"slices/slice{curve['state'][row]:03.0f}.pgm"
                if file.is_file():
                    _, size, _, values = file.read_bytes().split(b"\n", 3)
                    width, height = map(int, size.split())
                    image, data = Image.frombytes("P", (width, height), values), io.BytesIO()
                    image.putpalette(bytes.fromhex("".join(PHASES).replace("#", "")))
                    image.save(data, "png")
                    seen.update(values)
                    figures.append(picture(data.getvalue(), "png", f"{curve.name().capitalize()}, "
                                           f"{self.fluids.symbol('S', 1)} = "
                                           f"{curve['saturation'][row]:.2f}"))
        names = ("solid", *self.fluids.names, f"trapped {self.fluids.name(self.fluids.invading)}",
                 "unresolved pores")
        key = "".join(f'<span class="key" style="background: {colour}"></span>{escape(name)} '
                      for value, (name, colour) in enumerate(zip(names, PHASES)) if value in seen)
        return (f'<p>A plane through the middle. An inlet of drainage is on the left: {key}</p>'
                f'<div class="slices">{"".join(figures)}</div>' if figures else "")

    def formulas(self) -> str:
        text = ""
        for axis in self.sample.axes():
            for curve in self.table.curves:
                if fits := self.fits_of(curve, axis):
                    text += grid(
                        [capital(f"{curve.name()} {self.sample.along(axis)}".strip()), "Parameters",
                         "rms"],
                        [(name, fit.text(), f"{fit.rmsError:.2g}" * (name != "Land"))
                         for name, fit in fits.items()]) + "<br>"
        return text

    def links(self, folder: Path) -> str:
        return "<ul>" + "".join(
            f'<li><a href="{quote(os.fsencode(os.path.relpath(file, folder)))}">'
            f"{escape(file.name)}</a> <small>{escape(' '.join(notes))}</small></li>"
            for file, notes in self.files.items()) + "</ul>"

    def write(self, file: Path) -> None:
        sections = {
            "Verdict": self.verdict() + self.resolution(),
            "The sample": self.properties() + self.residual(),
            "Curves": self.curves(), "At higher rates": self.rates(),
            "Diffusion and resistivity": self.diffusion(),
            "Van Genuchten's parameters": self.retention(),
            "End points": self.end_points(),
            "The fluids in the pores": self.rendered() + self.slices(),
            "Fits": self.formulas(), "Tables": self.links(file.parent),
            "Command": "".join(f"<pre>{escape(line)}</pre>" for line in self.commands)}
        write_text(file, (
            '<!DOCTYPE html>\n<!-- From relPermReport -->\n<html lang="en">'
            '<head><meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f'<title>{escape(self.title)}</title><link rel="icon" href="data:,">\n'
            f'<style>\n{Path(__file__).with_suffix(".css").read_text()}</style></head>\n'
            f"<body><h1>{escape(self.title)}</h1>\n"
            + "".join(f"<h2>{name}</h2>\n{text}\n" for name, text in sections.items() if text)
            + "</body></html>\n"))
