"""What all commands share: errors without a traceback, the lock of a case, and atomic files."""
from __future__ import annotations

import fcntl
import os
import signal
import sys
import time
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Callable, Iterator, NoReturn

from .record import Record, home_of

# The programs that a command starts learn from this variable which folder it has locked for them.
LOCKED = "TWOSCALE_LOCKED"


class BadInput(Exception):
    """A problem that the user can cure; the message says how."""


class Failed(Exception):
    """A program has failed and has said why. The argument is its exit status."""


def warn(message: str) -> None:
    print("Warning:", message, flush=True)


def run(main: Callable[[], int], heading: str = "Error: ") -> NoReturn:
    # Temporary files go with a job that its scheduler ends, too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    try:
        sys.exit(main())
    except Failed as failure:
        sys.exit(failure.args[0])
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os._exit(128 + signal.SIGPIPE)
    except BadInput as problem:
        message = str(problem)
    except MemoryError:
        message = "Out of memory. Close other programs, or use -crop or -coarsen."
    except OSError as problem:
        message = (f"{problem.filename or 'A file'} cannot be written or read: {problem.strerror}. "
                   "Check the path, its permissions and the free disk space.")
    sys.stdout.flush()
    sys.exit(heading + message)


@lru_cache(maxsize=None)
def lock(folder: Path) -> None:
    """Take the lock that runRecord.H describes. It lasts as long as this process and those that
    it starts."""
    status = folder.stat()
    name = f"{status.st_dev}:{status.st_ino}"
    if os.environ.get(LOCKED) == name:
        return
    handle = os.open(folder, os.O_RDONLY)
    os.set_inheritable(handle, True)
    # The ranks of a run that has just been killed take a moment to end.
    deadline = time.monotonic() + 5
    while True:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() > deadline:
                raise BadInput(f"{folder}: is in use by another run. Wait for it, or name another "
                               "folder: with -case, or for a report with -output.") from None
            time.sleep(0.1)
            continue
        except OSError:
            # The file systems of some clusters have no locks.
            pass
        os.environ[LOCKED] = name
        return


def check_is_ours(file: Path) -> None:
    """Lock the file's case, and refuse to go on if the file is there and is the user's."""
    home = home_of(file)
    if home.is_dir():
        lock(home)
    if file.exists() and not Record(home).has(file):
        raise BadInput(f"{file}: was not written by this command, or has been edited since, and "
                       "would be lost. Move it, or name another folder with -output.")


def remove_if_ours(file: Path) -> None:
    if file.is_file() and Record(home_of(file)).has(file):
        file.unlink()


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """Yield a draft's path, which becomes the file if all goes well."""
    file.parent.mkdir(parents=True, exist_ok=True)
    check_is_ours(file)
    draft = file.with_name(".draft." + file.name)
    try:
        yield draft
        Record(home_of(file)).publish(draft, file)
    finally:
        draft.unlink(missing_ok=True)


def write_text(file: Path, text: str) -> None:
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
