"""How both commands start and end: messages on standard error, exit status, and never a traceback."""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Iterable

from cmpexp.errors import InputError, SolveError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
EXPECTED = (InputError, SolveError, OSError, MemoryError)


def say(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)


def report(error: BaseException, prefix: str = "") -> int:
    """Print an error with its notes, and give its exit status."""
    if isinstance(error, KeyboardInterrupt):
        message, status = "interrupted", INTERRUPTED
    elif isinstance(error, OSError):
        message, status = f"{error.filename or 'output'}: {error.strerror}", BAD_INPUT
    elif isinstance(error, MemoryError):
        message, status = "out of memory; ask for fewer points", FAILED
    else:
        message, status = str(error), BAD_INPUT if isinstance(error, InputError) else FAILED
    say("error", [prefix + message])
    say("note", getattr(error, "__notes__", []))
    return status


def tune_process() -> None:
    """Settings for a process that exists only to run one command."""
    # No solve here is large enough for BLAS threads to help, and starting them slows every run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage. Searching them as we start and end is a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="replace")


def run_command(command: Callable[[], int]) -> int:
    status = 0
    try:
        status = command()
        print(end="", flush=True)
    except BrokenPipeError:  # the reader has all that it wanted; files are written before anything prints
        _drop_output()
    except (*EXPECTED, KeyboardInterrupt) as error:
        status = report(error)
        if isinstance(error, OSError) and not error.filename:
            _drop_output()
    return status


def _drop_output() -> None:
    """Keep Python from trying standard output again as it exits."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
