"""Time whole processes, and print Markdown tables."""
import os
import subprocess
import time
from collections import namedtuple

Cost = namedtuple("Cost", "seconds bytes log")


def measure(case, *words, ranks=1, repeats=1, before=None):
    """The least wall time of some runs, with that run's peak memory."""
    costs = []
    for _ in range(repeats):
        if before:
            before()
        log = case.path / "log.benchmark"
        with log.open("w") as output:
            start = time.perf_counter()
            process = subprocess.Popen(
                case.command(*words, ranks=ranks), cwd=case.path, stdout=output,
                stderr=subprocess.STDOUT, env=dict(os.environ, PWD=str(case.path)))
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        assert status == 0, log.read_text()[-3000:]
        costs.append(Cost(seconds, 1024 * usage.ru_maxrss, log.read_text()))
    return min(costs)


def row(*cells):
    print("|", " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell)
                          for cell in cells), "|", flush=True)


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))
