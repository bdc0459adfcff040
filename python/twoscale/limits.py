"""The memory and the cores that this process may use."""
from __future__ import annotations

import math
import os
import re
import resource
from contextlib import suppress
from pathlib import Path
from typing import Iterator

from .command import BadInput

# cellStokesFoam's on a mesh, as in memoryNeeds.H
BYTES_PER_CELL = 2200


def numbers_in(*files: Path) -> list[float]:
    """None if a file is missing, or says 'max' or -1 for no limit."""
    with suppress(OSError, ValueError):
        numbers = [float(word) for file in files for word in file.read_text().split()]
        return numbers if all(number >= 0 for number in numbers) else []
    return []


def control_groups(controller: str, root: Path) -> Iterator[Path]:
    """The folders of this process's control group and of those above it, in either version."""
    file = root / "proc/self/cgroup"
    # A line reads "4:cpu,cpuacct:/job/step", or in version 2 "0::/job/step".
    for line in file.read_text().splitlines() if file.is_file() else []:
        _, names, path = line.split(":", 2)
        if not names or controller in names.split(","):
            group = Path(path.lstrip("/"))
            for folder in (group, *group.parents):
                yield root / "sys/fs/cgroup" / (controller if names else "") / folder


def group_cores(root: Path = Path("/")) -> float:
    quotas = (numbers_in(group / "cpu.max")
              or numbers_in(group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us")
              for group in control_groups("cpu", root))
    return min((quota[0] / quota[1] for quota in quotas if quota), default=math.inf)


def available_memory() -> float:
    """In bytes: the machine's, or less under a container's or the shell's limit."""
    page = resource.getpagesize()
    mapped, resident = numbers_in(Path("/proc/self/statm"))[:2]
    space, data = (resource.getrlimit(kind)[0] % 2 ** 64
                   for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return min(os.sysconf("SC_PHYS_PAGES") * page, space - (mapped - resident) * page, data,
               *(limit for group in control_groups("memory", Path("/"))
                 for name in ("memory.max", "memory.limit_in_bytes")
                 for limit in numbers_in(group / name)))


def check_memory(file: object, what: str, needed: float) -> None:
    if needed > (available := available_memory()):
        raise BadInput(f"{file}: is too large: {what} would need {needed / 1e9:.3g} GB of memory, "
                       f"and there are {available / 1e9:.3g} GB. Use -crop or -coarsen.")


def available_cores() -> int:
    """The cores that a scheduler has allotted, on all of its machines. Outside a job, those that
    this process may use, with hardware threads counted once."""
    def number(name: str) -> int:
        return int(text) if (text := os.environ.get(name, "")).isdigit() else 0

    # A Slurm job of one task, or of no stated number, has all the cores of its nodes. They are
    # listed as in 16(x2),8.
    if number("SLURM_NTASKS") > 1:
        return number("SLURM_NTASKS")
    nodes_cores = re.findall(r"(\d+)(?:\(x(\d+)\))?", os.environ.get("SLURM_JOB_CPUS_PER_NODE", ""))
    # The others are LSF's, Grid Engine's and Torque's.
    for allotted in (sum(int(cores) * int(count or 1) for cores, count in nodes_cores),
                     *map(number, ("SLURM_CPUS_ON_NODE", "LSB_DJOB_NUMPROC", "NSLOTS", "PBS_NP"))):
        if allotted:
            return allotted
    # PBS Pro lists a line for each rank that was asked for, which by default is one in each chunk.
    nodes = Path(os.environ.get("PBS_NODEFILE", ""))
    if nodes.is_file() and (lines := nodes.read_bytes().split()):
        return max(len(lines), len(set(lines)) * number("NCPUS"))
    siblings = (Path(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list")
                for cpu in os.sched_getaffinity(0))
    cores = {file.read_text() if file.is_file() else file for file in siblings}
    return int(min(len(cores), max(group_cores(), 1)))
