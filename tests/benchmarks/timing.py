"""Time whole processes, and print Markdown tables."""
import os
import subprocess
import time
from collections import namedtuple

Cost = namedtuple("Cost", "seconds bytes log")


def measure(case, *words, ranks=1, repeats=1, before=None, timeout=3600):
    """The least wall time of some runs, with that run's peak memory."""
    costs = []
    for _ in range(repeats):
        if before:
            before()
        # GNU time, because a child of this process would inherit its peak memory
        log, peak = case.path / "log.benchmark", case.path / "log.memory"
        # Unlike the tests, these ranks have cores of their own.
        run = ["mpirun", "-np", ranks, *words, "-parallel"] if ranks > 1 else words
        command = list(map(str, ["timeout", timeout, "time", "-f", "%M", "-o", peak, *run]))
        with log.open("w") as output:
            start = time.perf_counter()
            done = subprocess.run(command, cwd=case.path, stdout=output, stderr=output,
                                  env=dict(os.environ, PWD=str(case.path)))
            seconds = time.perf_counter() - start
        assert done.returncode == 0, log.read_text()[-3000:]
        costs.append(Cost(seconds, 1024 * int(peak.read_text()), log.read_text()))
    return min(costs)


def row(*cells):
    print("|", " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell)
                          for cell in cells), "|", flush=True)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))
