"""Kills, full disks and read-only cases."""
import json
import os
import re
import time

import numpy as np
import pytest

from support.case import Case
from support.darcy import flood
from support.flow import flow_case
from support.meshes import obstacle

DISC = dict(type="disc", centre=(0.1, 0, 0), radius=0.3)


def pore_case(case):
    flow_case(case, obstacle(40), 0.04, 0.002, writeInterval=0.002)
    case.fluids(mu=(0.2, 0.1), width=0.1, mobility=1).set_shapes(DISC)
    case.write("system/cellPhaseDict", dict(mode="equilibrium"))
    return case.write("system/relPermSweepDict", dict(
        variable="radius", values=(0.2, 0.3, 0.4), keepStates=True))


def cell_case(case):
    return pore_case(case).control(startFrom="startTime")


def darcy(case):
    return flood(case, 200, 0.05, deltaT=1e-3, writeInterval=1e-3)


APPLICATIONS = pytest.mark.parametrize("application, make, field", [
    ("allenCahnFoam", pore_case, "U"), ("cellStokesFoam", cell_case, "w_x"),
    ("cellPhaseFoam", cell_case, "alpha"), ("relPermSweep", cell_case, "w_x"),
    ("twoScaleDarcyFoam", darcy, "S")])


def assert_whole(case):
    for name in case.times()[1:]:
        for file in (case.path / name).glob("[!.u]*"):
            data = file.read_bytes()
            copied = file.name == "U" and data == (case.path / "0/U").read_bytes() \
                if (case.path / "0/U").exists() else False
            assert copied or re.search(rb"// \*{10,} //\n$", data[-100:]), file
    for file in case.path.rglob("[!.]*.json"):
        assert "converged" in json.loads(file.read_text())
    for file in case.path.rglob("[!.]*.csv"):
        lines = [line for line in file.read_text().split("\n") if line[:1] != "#"]
        assert lines[-1] == "" and len({line.count(",") for line in lines[:-1]}) == 1


@APPLICATIONS
@pytest.mark.parametrize("handler", ["uncollated", *(
    pytest.param(name, marks=pytest.mark.full) for name in ("collated", "masterUncollated"))])
def test_killed_at_random_moments(case, monkeypatch, application, make, field, handler):
    unbroken = make(case).copy("unbroken")
    monkeypatch.setenv("FOAM_FILEHANDLER", handler)
    unbroken.run(application)
    random = np.random.default_rng(0)
    for _ in range(4):
        # The clock starts with the first write, where the danger lies.
        stamp, delay, seen = case.path.stat().st_mtime_ns, random.exponential(0.01), []

        def due():
            if not seen and case.path.stat().st_mtime_ns != stamp:
                seen.append(time.monotonic())
            return seen and time.monotonic() > seen[0] + delay

        case.kill(application, when=due)
        # The other handlers write in place, and the next run sets an unfinished time aside.
        if handler == "uncollated":
            assert_whole(case)
    case.run(application)
    assert case.times() == unbroken.times()
    expected = unbroken.field(field)
    assert case.field(field) == pytest.approx(expected, abs=1e-3 * abs(expected).max())


def test_a_run_that_stops_while_it_replaces_its_results(case):
    cell_case(case).run("cellStokesFoam")
    expected = case.field("w_x", "1")
    (case.path / "1/notes.txt").write_text("mine")
    (case.path / "1/.w_z~").touch()
    assert "cannot be written" in case.attempt_on_full_disk("cellStokesFoam").stdout
    case.run("cellStokesFoam")
    assert case.field("w_x", "1") == pytest.approx(expected, abs=1e-12)
    assert not (case.path / "0/w_x").exists() and not (case.path / "1/.w_z~").exists()
    assert (case.path / "1/notes.txt").read_text() == "mine"


def test_a_state_stays_until_its_successor_is_whole(case):
    cell_case(case).run("cellPhaseFoam")
    state = {file: file.read_bytes() for file in (case.path / "1").rglob("*") if file.is_file()}
    assert "cannot be written" in case.attempt_on_full_disk("cellPhaseFoam").stdout
    assert len(state) > 4 and all(file.read_bytes() == data for file, data in state.items())


def test_a_kill_between_two_ranks_writes(case):
    pore_case(case).decompose(2).run("allenCahnFoam", ranks=2)
    ranks = [Case(case.path / f"processor{rank}") for rank in (0, 1)]
    expected = [{name: rank.field(name) for name in ("alpha", "U", "p_rgh")} for rank in ranks]
    (ranks[1].path / "0.04").rename(ranks[1].path / ".writing")
    assert case.run("allenCahnFoam", ranks=2).count("\nTime = ") == 1
    for rank, fields in zip(ranks, expected):
        for name, values in fields.items():
            assert rank.field(name, "0.04") == pytest.approx(values, abs=1e-8 * abs(values).max())


@APPLICATIONS
def test_full_disk(case, application, make, field):
    done = make(case).attempt_on_full_disk(application)
    assert done.returncode == 1 and "cannot be written" in done.stdout, done.stdout[-2000:]
    assert_whole(case)
    assert not list(case.path.rglob("*.json"))


@APPLICATIONS
def test_read_only_case(case, application, make, field):
    make(case).run("chmod", "-R", "a-w", ".")
    ordinary = "setpriv --bounding-set=-dac_override " * (os.geteuid() == 0)
    try:
        case.refuses(ordinary + application, "cannot be written", "Permission denied")
    finally:
        case.run("chmod", "-R", "u+w", ".")


def test_a_tutorial_runs_in_a_path_with_spaces(new_case):
    case = new_case("my rock").tutorial("cellStokesFoam/cylinders")
    case.run("./Allrun")
    assert case.result()["porosity"] == pytest.approx(0.7, abs=1e-4)
