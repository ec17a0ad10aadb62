"""A run's directory: finding what it holds, refusing another run, and adding samples.

A run is known by its recipe: its seed and the record of its experiment. The manifest is a file that
holds only the recipe. Each sample has a file of its own, which repeats the recipe and appears whole
or not at all. So a crash loses no stored sample, and a file of another run is recognised.
"""

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from ..._support.warn import warn
from ...errors import Message, OptionError
from .._record.compare import changed_parameters, changes
from .._sample import Sample
from . import format as _format
from .format import Recipe
from .lock import busy, locked

_MANIFEST = "cmp-run.json"
_SAMPLE = re.compile(r"cmp-sample-(\d{6}|[1-9]\d{6,})\.json", re.ASCII)
_ITEMS_SHOWN = 5
# A half-written file of this age is deleted. Writing takes moments, but the age is measured between
# the clocks of two machines, which may be far apart.
_ABANDONED_SECONDS = 24 * 3600


@dataclass
class Contents:
    """What a directory holds. The recipe is None if it has no undamaged file."""

    recipe: Recipe | None = None
    samples: dict[int, Sample] = field(default_factory=dict)
    damaged: list[Path] = field(default_factory=list)


def as_directory(directory: object) -> Path:
    """Return the argument `directory` as a path."""
    if not isinstance(directory, str | os.PathLike):
        raise TypeError(f"directory must be a str or a Path, but is {directory!r}")
    if directory == "":
        raise OptionError("directory", "", "must name a folder, but is ''; the current one is '.'")
    path = Path(directory)
    if path.exists() and not path.is_dir():
        raise OptionError(
            "directory", directory, f"must name a folder, but {str(path)!r} is a file"
        )
    return path


def read(directory: Path) -> Contents:
    """Return what `directory` holds, and change nothing."""
    names = os.listdir(directory)
    files: list[tuple[str, int | None]] = [(_MANIFEST, None)] if _MANIFEST in names else []
    files += [(name, int(match[1])) for name in sorted(names) if (match := _SAMPLE.fullmatch(name))]
    contents, origin = Contents(), ""
    for name, index in files:
        try:
            recipe, sample = _format.read(directory / name, index)
        except _format.DamagedError:
            contents.damaged.append(directory / name)
            continue
        except FileNotFoundError:  # A run under way has just set it aside.
            continue
        # The first file gives the recipe. That is the manifest, unless it is lost or damaged.
        if contents.recipe is None:
            contents.recipe, origin = recipe, name
        elif recipe != contents.recipe and (found := _other_run(contents.recipe, recipe)):
            raise refusal(
                directory,
                f"mixes two runs: from {origin} to {name}, {found}; move the files of one run "
                "elsewhere",
            )
        if sample is not None:
            contents.samples[sample.index] = sample
    return contents


def match(directory: Path, contents: Contents, seed: int | None, record: dict) -> Recipe | None:
    """Return the stored recipe if the seed and the declared parameters allow the call to resume.

    None means that the call starts anew.
    """
    if (stored := contents.recipe) is None:
        return None
    found = _seed_change(stored.seed, stored.seed if seed is None else seed)
    found += changed_parameters(stored.experiment, record)
    if not found:
        return stored if contents.samples else Recipe(stored.seed, record)
    # Without a stored sample there is nothing to mix up. So a user whose first sample failed can
    # correct the experiment, and use the same directory.
    if not contents.samples and not contents.damaged:
        return None
    raise refusal(
        directory,
        f"holds another run: {some(found)}. Restore that to resume it, or choose another folder",
    )


def refusal(directory: Path, reason: str) -> ValueError:
    """Return the error for a directory whose contents do not fit the call."""
    return ValueError(Message(("directory",), f" {str(directory)!r} ", reason))


@contextmanager
def claimed(directory: Path) -> Iterator[None]:
    """Make `directory`, keep other runs out of it, and clear what a killed run left half done."""
    directory.mkdir(parents=True, exist_ok=True)
    with locked(directory):
        # Some network file systems lock only within one machine, so a run on another may still be
        # writing a file. Only its age shows that it was abandoned.
        for scratch in directory.glob(".partial-????????-cmp-*.json"):
            with suppress(FileNotFoundError):
                if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS:
                    scratch.unlink()
        yield


def begin(directory: Path, contents: Contents, recipe: Recipe) -> None:
    """Set the damaged files aside and write the manifest, which also proves that we can write."""
    for path in contents.damaged:
        names = (path.with_name(f"{path.name}.damaged-{n}") for n in count(1))
        with suppress(FileNotFoundError):
            path.rename(next(name for name in names if not name.exists()))
    _format.write(directory / _MANIFEST, recipe)


def add(directory: Path, recipe: Recipe, sample: Sample) -> None:
    """Store a finished sample, unless the manifest now belongs to another run.

    That can happen where the lock does not reach across machines.
    """
    with suppress(FileNotFoundError, _format.DamagedError):
        if _other_run(recipe, _format.read(directory / _MANIFEST, None)[0]):
            raise busy(directory)
    _format.write(directory / f"cmp-sample-{sample.index:06d}.json", recipe, sample)


def warn_of_damage(directory: Path, contents: Contents, consequence: str) -> None:
    """Name the damaged files, if there are any, and say what becomes of them."""
    if contents.damaged:
        names = some([path.name for path in contents.damaged], ", ")
        files, are = (
            ("a damaged file", "is") if len(contents.damaged) == 1 else ("damaged files", "are")
        )
        warn(f"{files} in {str(directory)!r} {are} {consequence}: {names}")


def _other_run(one: Recipe, other: Recipe) -> str:
    """Say how two files show that they are not of one run, or nothing if they are."""
    return some(_seed_change(one.seed, other.seed) + changes(one.experiment, other.experiment))


def _seed_change(old: int, new: int) -> list[str]:
    return [] if old == new else [f"seed was {old} and is now {new}"]


def some(items: list[str], separator: str = "; ") -> str:
    """Join the first few `items`, and count the rest."""
    shown = items[:_ITEMS_SHOWN]
    if len(items) > _ITEMS_SHOWN:
        shown.append(f"and {len(items) - _ITEMS_SHOWN} more")
    return separator.join(shown)
