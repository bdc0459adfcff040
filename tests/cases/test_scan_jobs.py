"""scanToRelPerm's accuracy by default, and its runs within a cluster's job."""
import numpy as np
import pytest

from support.scans import beside, rock, scan_flags, spanning
from twoscale.limits import group_cores

TABLE = "relPerm/relPerm.csv"
QUICK = ("-states", 3, "-drainageOnly")


@pytest.mark.full
@pytest.mark.parametrize("seed, porosity, flags", [
    (1, 0.35, ()), (2, 0.2, ("-viscosities", "(0.1 1e-3)")),
    pytest.param(3, 0.25, ("-viscosities", "(1e-3 0.1)", "-boundary", "periodic"),
                 marks=pytest.mark.full),
    pytest.param(2, 0.2, ("-interfaceModel", "noSlip"), marks=pytest.mark.full)])
def test_each_kr_is_within_one_per_cent(case, seed, porosity, flags):
    pore = spanning(rock((48,) * 3, porosity, seed, 2))
    tight = beside(case, "tight")
    for one, more in ((case, ()), (tight, ("-tolerance", 1e-6))):
        one.run("scanToRelPerm", *scan_flags(one, pore), "-np", 1, "-states", 6, *flags, *more)
    errors = [np.abs(case.table(TABLE)[name] - exact) / np.maximum(0.01 * np.abs(exact), 2e-4)
              for name, exact in tight.table(TABLE).items() if name.startswith("kr")]
    print(f"{np.max(errors):.2f} of the allowed error")
    assert 0 < np.max(errors) < 1


def test_a_job_names_its_ranks_and_its_launcher(case, tmp_path, monkeypatch):
    pore = spanning(rock((32,) * 3, 0.35, 1, 2))
    alone = beside(case, "alone")
    alone.run("scanToRelPerm", *scan_flags(alone, pore), *QUICK, "-np", 1, "-tolerance", 1e-5)

    launcher = tmp_path / "launch"
    launcher.write_text('#!/bin/sh\necho "Launching $1 $2 $3"\nshift\nexec mpirun "$@"\n')
    launcher.chmod(0o755)
    monkeypatch.setenv("TWOSCALE_LARGEST_MESSAGE", "1000")
    assert "Launching --mine -n 2" in case.run(
        "scanToRelPerm", *scan_flags(case, pore), *QUICK, "-np", 2, "-tolerance", 1e-5,
        "-launcher", f"{launcher} --mine")
    for name in ("kr1_xx", "kr2_xx"):
        assert case.table(TABLE)[name] == pytest.approx(alone.table(TABLE)[name], abs=1e-4)


@pytest.mark.parametrize("job, ranks", [
    (dict(SLURM_NTASKS=3, SLURM_CPUS_ON_NODE=2), 3),
    (dict(SLURM_JOB_CPUS_PER_NODE="1(x2),2", SLURM_CPUS_ON_NODE=1), 4),
    (dict(SLURM_NTASKS=1, SLURM_CPUS_ON_NODE=4), 4),
    (dict(NSLOTS=5), 5), (dict(PBS_NODEFILE="nodes"), 3)])
def test_a_schedulers_allotment_sets_the_ranks(case, job, ranks):
    flags = scan_flags(case, spanning(rock((70,) * 3, 0.35, 1, 2)))
    (case.path / "nodes").write_text("a\na\nb\n")
    done = case.attempt("env", *(f"{name}={value}" for name, value in job.items()),
                        "scanToRelPerm", *flags, *QUICK, "-launcher", "echo")
    assert f"{ranks} relPermSweep" in done.stdout


@pytest.mark.parametrize("files, cores", [
    ({"": "0::/job/step", "job/step/cpu.max": "max 100000", "job/cpu.max": "250000 100000"}, 2.5),
    ({"": "5:cpuset:/a\n4:cpu,cpuacct:/b", "cpu/b/cpu.cfs_quota_us": "-1",
      "cpu/b/cpu.cfs_period_us": "1000", "cpu/cpu.cfs_quota_us": "4000",
      "cpu/cpu.cfs_period_us": "1000"}, 4), ({}, np.inf)])
def test_the_tightest_control_group_limits_the_cores(folder, files, cores):
    folder.put({f"sys/fs/cgroup/{name}" if name else "proc/self/cgroup": text.encode()
                for name, text in files.items()})
    assert group_cores(folder.path) == cores
