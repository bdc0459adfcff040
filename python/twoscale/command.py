"""What the commands share: errors without a traceback, and atomic files."""
import os
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, NoReturn

from .record import is_ours, note_made


class BadInput(Exception):
    """A problem that the user can cure; the message says how."""


def run(main: Callable[[], int]) -> NoReturn:
    try:
        sys.exit(main())
    except BadInput as problem:
        sys.exit(f"Error: {problem}")
    except OSError as problem:
        sys.exit(f"Error: {problem.filename or 'a file'}: {problem.strerror}. "
                 "Check the path, its permissions and the free disk space.")


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """Yield a draft's path, which becomes the file if all goes well."""
    check_is_ours(file)
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(".draft." + file.name)
    try:
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        note_made(file, draft)
        os.replace(draft, file)
    finally:
        draft.unlink(missing_ok=True)


def write_text(file: Path, text: str) -> None:
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")


def check_is_ours(file: Path) -> None:
    if file.exists() and not is_ours(file):
        raise BadInput(f"{file}: was not written by this command, and would be lost. "
                       "Move it, or name another folder with -output.")
