"""``gt-cmp check``: whether gt_cmp gives right answers with the packages that are installed."""

import faulthandler
import platform
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import gt_cmp

_PACKAGES = ("graph_tool", "numpy", "scipy", "cloudpickle", "loky", "psutil")


def run(args: Namespace) -> None:
    _say(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    _say(f"gt_cmp {gt_cmp.__version__} in {Path(gt_cmp.__file__).parent}")
    with suppress(AttributeError, OSError, ValueError):
        faulthandler.enable()  # A graph-tool that crashes then shows where.
    if not _passes("import", _versions):
        raise SystemExit(1)
    from . import clusters, copies, files, samples

    steps = {
        "clusters": clusters.check,
        "files": files.check,
        "copies": copies.check,
        "samples": samples.check,
    }
    if failed := [name for name, step in steps.items() if not _passes(name, step)]:
        print(f"gt-cmp: error: the check failed at: {', '.join(failed)}", file=sys.stderr)
        raise SystemExit(1)
    _say("gt_cmp works here.")


def _versions() -> str:
    # gt_cmp imports graph-tool first, since it can say why that would fail or crash.
    gt_cmp.label_cmp_clusters  # noqa: B018
    for package in _PACKAGES:
        _say(f"{package} {import_module(package).__version__.split()[0]}")
    return "all these packages load"


def _passes(name: str, step: Callable[[], str]) -> bool:
    try:
        _say(f"{name}: ok, {step()}")
    except Exception as error:
        kind = "" if isinstance(error, AssertionError) else f"{type(error).__name__}: "
        print(f"gt-cmp: {name}: FAILED, {kind}{error}", file=sys.stderr)
        return False
    return True


def _say(line: str) -> None:
    print(line, flush=True)
