"""What scanToRelPerm and meshToRelPerm do with their case: know it again, sweep it on all cores,
and report. The settings that they keep in its record are these:

    command   The command line, for the report
    flags     The parsed flags that were given, and `values` all of them as they took effect
    entries   A digest of each parsed entry of the dictionaries, as they were written
    added     The keywords that meshToRelPerm has added to each dictionary
    image, surface, mesh   Digests of the geometry
    meshing   Whether the meshing of a surface has begun, and has not ended
    mends     Whether the scan has been mended by default, as no earlier release did
    named     The files that the command line names as the scan
    rates     Whether the cases of -capillaryNumbers have been written
    sources   The size and the time of each file of a scan, and `facts` what was found in it
"""
from __future__ import annotations

import shlex
import sys
from pathlib import Path
from typing import Any, Callable, Container, Iterable, NoReturn

from ..command import BadInput, run, warn
from ..dictionaries import SETTINGS_FILES, digests, read, shown
from ..limits import available_cores
from ..record import Record
from .case import Case, opened_case
from .coarse import RESULTS, solve_coarse, withdraw
from .flags import HEADING, Options, Parser
from .launch import loudly, output_of
from .rates import sweep_rates
from .wetting import settle_properties, settle_wetting

# With fewer pore voxels or cells, starting a rank and exchanging its ghosts costs more than it
# saves.
LEAST_CELLS_PER_RANK = 20000


class Job:
    def __init__(self, parser: Parser, options: Options, case: Case):
        self.parser, self.options, self.case, self.folder = parser, options, case, case.folder
        self.settings = Record(case.folder).settings
        self.is_known = bool(self.settings)
        self.flags = [flag for flag in parser.flags if flag.affects]
        if self.is_known and "flags" not in self.settings and not options.overwrite:
            # An earlier release recorded the flags only as its command line.
            name, *words = shlex.split(self.settings["command"])
            same = Path(name).name == parser.prog
            self.settings["flags"] = parser.read(words).given if same else {}

    def check_unedited(self) -> None:
        for name, recorded in self.settings.get("entries", {}).items():
            file = self.folder / name
            found = digests(read(file)) if file.is_file() else recorded
            if changed := sorted({keyword for keyword, _ in found.items() ^ recorded.items()}):
                raise BadInput(f"{file}: has been edited since this command wrote the case: "
                               f"{', '.join(changed)}. To keep the edit, run the case's Allrun, or "
                               "relPermSweep and relPermReport. To start afresh, add -overwrite.")

    def changed_flags(self) -> dict[str, str]:
        """For each dictionary or geometry that other flags would change, what those flags were."""
        then, now = self.settings.get("flags", {}), self.options.given
        changes: dict[str, str] = {}
        for flag in self.flags:
            earlier = then.get(flag.name, self.settings.get("values", {}).get(flag.name))
            if flag.name in {*then, *now} and earlier != getattr(self.options, flag.name):
                was = ("not given" if flag.name not in then else shown(earlier) if flag.value
                       else "given")
                changes[flag.affects] = changes.get(flag.affects, "") + f" -{flag.name} was {was}."
        return changes

    def refuse_to_replace(self, changes: dict[str, str]) -> NoReturn:
        raise BadInput(f"{self.folder}: holds the case of another geometry or of other flags. "
                       f"These differ: {', '.join(changes)}.{''.join(changes.values())} Name "
                       "another folder with -case, or replace this one with -overwrite.")

    def begin(self, **geometry: Any) -> None:
        """Record a new case before any of it is written, so that one cut short is known as ours."""
        self.settings = dict(geometry, entries={}, added=self.settings.get("added", {}), flags={
            flag.name: self.options.given[flag.name] for flag in self.flags
            if flag.name in self.options.given})
        self.save()

    def save(self, **settings: Any) -> None:
        self.settings.update(settings, command=shlex.join([self.parser.prog, *sys.argv[1:]]))
        self.case.remember(self.settings)

    def save_entries(self, names: Iterable[str] = SETTINGS_FILES,
                     unused: Container[str] = ()) -> None:
        """Record the dictionaries as they are, and the flags' values but for those not used."""
        self.settings["entries"].update({name: digests(read(self.folder / name)) for name in names
                                         if (self.folder / name).is_file()})
        self.save(values={flag.name: getattr(self.options, flag.name) for flag in self.flags
                          if flag.name not in unused})

    def ranks_for(self, cells: float, most: int) -> int:
        return int(max(min(self.options.np or min(available_cores(), cells / LEAST_CELLS_PER_RANK),
                           most), 1))

    @staticmethod
    def most_slabs(facts: dict[str, Any]) -> int:
        """An image is shared among the ranks by its layers."""
        return int([side for side in facts["dims"] if side > 1][-1])

    def on_ranks(self, ranks: int, words: list[str]) -> list[str]:
        launcher = self.options.launcher
        # Without this, srun would take the cores for each rank from the job.
        cores = ["--cpus-per-task=1"] * (Path(launcher[0]).name == "srun" and not any(
            word.startswith(("-c", "--cpus")) for word in launcher))
        return [*launcher, *cores, "-n", str(ranks), *words, "-parallel"] if ranks > 1 else words

    def sweep(self, ranks: int, *flags: str) -> None:
        options = self.options
        print(f"\nSolving on {ranks} rank{'s' * (ranks > 1)}. If it is stopped, the same command"
              f"{' without -overwrite' if options.overwrite else ''} goes on from the last state.")
        loudly(self.on_ranks(ranks, ["relPermSweep", "-case", str(self.folder), *flags,
                                     *["-writeFields"] * bool(options.writeFields)]))

    def sweep_image(self, facts: dict[str, Any]) -> None:
        self.sweep(self.ranks_for(facts["pores"], self.most_slabs(facts)))

    def stops_at_coarse(self, facts: dict[str, Any]) -> bool:
        """Compute the first curve, and return whether that is all that is wanted."""
        if solve_coarse(self, facts):
            if self.options.quick:
                return True
            list(output_of([*self.report_words(), "-noRender"]))
            print(f"Its report is {self.folder / RESULTS / 'report.html'}, until the full curve "
                  "takes its place.")
        elif self.options.quick:
            warn("-quick has no effect, as this case has no coarse curve, or its full one has been "
                 "begun.")
        withdraw(self.folder)
        return False

    def report_words(self) -> list[str]:
        options = self.options
        return ["relPermReport", "-case", str(self.folder), f"-title={Path(options.named).name}",
                *[f"-compare={options.compare}"] * bool(options.compare)]

    def report(self) -> None:
        loudly([*self.report_words(), *["-noRender"] * bool(self.options.noRender)])


def drive(parser: Parser, solve: Callable[[Job], dict[str, Any]]) -> NoReturn:
    """Run a command. The callback makes the case unless it is there, sweeps it, and returns
    the facts of its geometry."""
    def main() -> int:
        options = parser.read(sys.argv[1:])
        if options.compare and not Path(options.compare).is_file():
            raise BadInput(f"{options.compare}: is missing. Give -compare a laboratory's table.")
        if options.quick and options.capillaryNumbers:
            raise BadInput("-quick stops before -capillaryNumbers. Leave out one of them.")
        settle_wetting(options)
        settle_properties(options)
        with opened_case(options.folder) as case:
            job = Job(parser, options, case)
            if not options.overwrite:
                job.check_unedited()
            facts = solve(job)
            converged = not options.capillaryNumbers or sweep_rates(job, facts)
            job.report()
        if not converged:
            raise BadInput(f"{options.folder}/runs: some rates have failed, and the report leaves "
                           "them out. log.relPermSweep of each case has the cause.")
        return 0

    run(main, HEADING)
