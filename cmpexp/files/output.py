"""The one way out for files: a set of outputs is written whole, or not at all."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from cmpexp.errors import InputError

Content = str | bytes | Iterable[str]


def write_files(contents: Mapping[Path, Content]) -> None:
    """Write each file beside its target, and move them into place only when all are on the disk."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path))  # write through a link, as a plain open would
            if target.exists() and not target.is_file():
                raise InputError(f"{path}: cannot be written, as it is not an ordinary file; move it away")
            if target.exists() and not os.access(target, os.W_OK):
                raise InputError(f"{path}: cannot be written, as it is read-only; move it or allow writing")
            drafts[target] = target.with_name(f".{target.name}.{os.getpid()}.part")
            with drafts[target].open("wb") as file:
                for piece in [content] if isinstance(content, str | bytes) else content:
                    file.write(piece.encode() if isinstance(piece, str) else piece)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                drafts[target].chmod(target.stat().st_mode)
        with _uninterrupted():
            for path, draft in drafts.items():
                draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Let Ctrl-C pass while the files are moved, so that they all come from one run."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextmanager
def marking_stale(folder: Path, names: Iterable[str]) -> Iterator[None]:
    """If the run inside fails, add a note to its error that names the earlier outputs left in place."""
    try:
        yield
    except BaseException as error:
        stale = [str(folder / name) for name in names if os.path.isfile(folder / name)]
        if stale and getattr(error, "subject", "") != "output":  # then the file is not an output at all
            error.add_note("stale, from an earlier run and left unchanged: " + ", ".join(stale))
        raise


def remove_files(folder: Path, names: Iterable[str]) -> None:
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}; check its name")
    for name in names:
        if (folder / name).is_file():
            (folder / name).unlink()
