"""Remove what has been made from a case's table, as relPermSweep is about to replace that."""
import sys
from pathlib import Path

from ..command import remove_if_ours, run


def main() -> int:
    results = Path(sys.argv[1]) / "postProcessing"
    for pattern in ("relPerm/*.inc", "relPerm/report.html", "relPerm/fits.json",
                    "relPerm/relPerm.png", "render/**/*"):
        for file in list(results.glob(pattern)):
            remove_if_ours(file)
    return 0


if __name__ == "__main__":
    run(main)
