"""Output files: checked before the work, and written whole after it."""

import os
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

import gt_cmp
from gt_cmp import Message, OptionError

from ._messages import require, results

_TABLES = (".csv", ".txt", "")
_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")


def check_outputs(args: Namespace, drawing: str = "plot", takes_graphs: bool = False) -> None:
    """Refuse now what could not be written later. `drawing` is the option for a picture."""
    output, picture = None if args.output == "-" else args.output, vars(args)[drawing]
    if picture is None and getattr(args, "column", None) is not None:
        reason = Message("chooses the curve of a ", (drawing,), ", and there is none")
        raise OptionError("column", args.column, reason)
    format = format_of(output) if takes_graphs else None
    if format == "geojson" and args.position is None:
        reason = Message(f"{output} needs longitude and latitude; name them with ", ("position",))
        raise OptionError("output", output, reason)
    if getattr(args, "portable", False) and format in (None, "gt"):
        reason = Message("needs ", ("output",), " with a .graphml, .gml or .dot file")
        raise OptionError("portable", True, reason)
    if output is not None:
        suffix = Path(output).suffix.lower()
        if suffix not in _TABLES and format is None:
            endings = ".csv, .gt, .graphml, .gml, .dot or .geojson" if takes_graphs else ".csv"
            hint = Message("; a picture goes to ", (drawing,)) if suffix in _PICTURES else ""
            raise OptionError(
                "output", output, Message(f"must end in {endings}, but is {output}", hint)
            )
        if suffix == ".zst":
            require("zstandard", output)
        _check_place("output", args)
    if picture is not None:
        if Path(picture).suffix.lower() not in _PICTURES:
            raise OptionError(drawing, picture, f"must end in .png, .pdf or .svg, but is {picture}")
        require("matplotlib", f"--{drawing}")
        _check_place(drawing, args)


def format_of(output: str | None) -> str | None:
    """The format in which `Partition.save` would write this file, if it can."""
    if output is None:
        return None
    is_geojson = output.lower().endswith(".geojson")
    return "geojson" if is_geojson else gt_cmp.readers.graph_tool_format(output)


def write_table(output: str | None, result: Any) -> None:
    """Write anything that has `to_csv`, by default to standard output."""
    if output is None or output == "-":
        with results() as out:
            result.to_csv(out)
    else:
        result.to_csv(output)


def write_curves(args: Namespace, sweep: Any, table: Any = None, **plotting: Any) -> None:
    """Write a sweep or an ensemble, or a `table` in its place, and any plot."""
    write_table(args.output, sweep if table is None else table)
    if args.plot is not None:
        with gt_cmp.plot.to_file(args.plot) as ax:
            gt_cmp.plot.plot_sweep(sweep, column=args.column or "giant_fraction", ax=ax, **plotting)


def _check_place(option: str, args: Namespace) -> None:
    name = vars(args)[option]
    path = Path(os.path.realpath(name))
    if path.is_dir() or name.endswith(os.sep):
        raise OptionError(option, name, f"must name a file, but {name or '.'} is a folder")
    for source in filter(None, map(vars(args).get, ("network", "nodes", "places"))):
        with suppress(OSError):
            status = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
            if path.is_file() and os.path.samestat(status, path.stat()):
                raise OptionError(
                    option, name, f"would replace the input {name}; choose another name"
                )
    directory = getattr(args, "directory", None)
    if directory is not None and path.parent == Path(os.path.realpath(directory)):
        return  # The run makes this folder, and reports if it cannot.
    if os.path.exists(name) and not os.path.isfile(name):
        return  # A device or a pipe.
    if not path.parent.is_dir():
        raise OptionError(
            option, name, f"cannot write {name}: there is no folder {Path(name).parent}"
        )
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise PermissionError(f"cannot write {name}: permission denied")
