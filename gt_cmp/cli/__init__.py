"""The ``gt-cmp`` command: arguments in, text and files out, through public names only."""

import io
import sys
import warnings
from collections.abc import Sequence

import gt_cmp

from ._messages import describe, note
from ._parser import parse


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    args = parse(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: note(describe(message, args))
            args.run(args)
    except KeyboardInterrupt:
        resumable = getattr(args, "directory", None) is not None
        note("interrupted; run the same command again to resume" if resumable else "interrupted")
        return 130
    except Exception as error:
        expected = isinstance(error, ValueError | OSError | ImportError | MemoryError)
        if not expected and not isinstance(error, gt_cmp.SampleError):
            raise
        note(f"error: {describe(error, args)}")
        return 2 if isinstance(error, gt_cmp.OptionError) else 1
    return 0
