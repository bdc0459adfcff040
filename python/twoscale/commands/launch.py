"""Run the suite's programs and OpenFOAM's, with no shell. Each ends if this process is killed."""
from __future__ import annotations

import ctypes
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Iterator

from ..command import BadInput, Failed

PR_SET_PDEATHSIG = 1
# Open MPI would refuse more ranks than it counts cores. Its versions 4 and 5 have other names for
# these settings.
MPI_SETTINGS = dict(OMPI_MCA_rmaps_base_oversubscribe="1",
                    OMPI_MCA_hwloc_base_binding_policy="none",
                    PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
                    PRTE_MCA_hwloc_default_binding_policy="none")


def output_of(words: list[str], folder: Path | None = None) -> Iterator[str]:
    """The lines that a program prints, without OpenFOAM's banner. Raises Failed if it fails."""
    sys.stdout.flush()
    prctl = ctypes.CDLL(None).prctl
    try:
        process = subprocess.Popen(
            words, cwd=folder, env={**MPI_SETTINGS, **os.environ, "PWD": str(folder or Path.cwd())},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, close_fds=False,
            preexec_fn=lambda: prctl(PR_SET_PDEATHSIG, signal.SIGTERM))
    except OSError as problem:
        raise BadInput(f"{words[0]}: cannot be started: {problem.strerror}. Source etc/bashrc, and "
                       "check that it is installed.") from None
    banner: list[str] = []
    for line in map(os.fsdecode, process.stdout or ()):
        if banner or line.startswith("/*-----"):
            banner = [] if line.startswith("// * * *") else [*banner, line]
        else:
            yield line
    # A run that has failed within its banner may say why there.
    yield from banner
    if (status := process.wait()) < 0:
        raise BadInput(f"{words[0]}: was stopped by a signal: {signal.strsignal(-status)}. If "
                       "memory ran out, close other programs, or use -crop, -coarsen or fewer "
                       "-cells. The same command goes on from the last finished state.")
    if status:
        raise Failed(status)


def loudly(words: list[str], folder: Path | None = None, logged: bool = False) -> None:
    """Show a program's output as it comes, and keep it in the folder's log if asked."""
    with ExitStack() as stack:
        log = [stack.enter_context(Path(folder or "",
                                        f"log.{words[0]}").open("wb"))] if logged else []
        for line in output_of(words, folder):
            for stream in (sys.stdout.buffer, *log):
                stream.write(os.fsencode(line))
                stream.flush()


def quietly(words: list[str], folder: Path, shows_failure: bool = True) -> None:
    """Keep a program's output in its log, and show the end of that only on failure."""
    print("Running", *words)
    file = folder / f"log.{Path(words[0]).name}"
    try:
        with file.open("wb", buffering=0) as log:
            log.writelines(map(os.fsencode, output_of(words, folder)))
    except Failed:
        sys.stdout.buffer.writelines(file.read_bytes().splitlines(True)[-25:] * shows_failure)
        raise


def facts_from(words: list[str], folder: Path, named: str = "") -> dict[str, Any]:
    """What a utility reports in a line of JSON. What it says of a draft's image is said of
    the file that is named."""
    facts: dict[str, Any] = {}
    for line in output_of(words, folder):
        if line.startswith("{"):
            facts = json.loads(line)
        elif line.strip():
            print(re.sub(r"\S.*/\.draft/.*constant/image(?=: )", lambda _: named, line)
                  .replace("/.draft/", "/"), end="")
    return facts
