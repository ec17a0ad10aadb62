"""Which figures there are, and making them into a folder."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

from .._support.extras import import_extra
from .._support.numbers import whole_number
from .._support.output import FilePath, write_csv
from ..ensemble._workers.local import shared_workers
from ..errors import OptionError
from ..plot._style import save
from . import _analytic, _example, _open_questions, _simulated, _slopes

_DRAWN = {
    "example": _example.worked_example,
    "crossover-algebraic": _analytic.algebraic_crossover,
    "crossover-logarithmic": _analytic.logarithmic_crossover,
    "mu": _analytic.mu,
    "phase-diagram": _analytic.phase_diagram,
}
NAMES = (*_DRAWN, *_simulated.PANELS, *_open_questions.NAMES)


def make_figures(
    directory: FilePath,
    names: str | Iterable[str] | None = None,
    *,
    scale: Literal["quick", "paper"] = "quick",
    seed: int = 1,
    workers: int | None = None,
    executor: Any = None,
) -> list[Path]:
    """Make any or all of the paper's figures, as pictures with their data in CSV.

    Each figure gives ``<name>.png`` and ``<name>.csv``, and each of the paper's simulations a row
    of ``slopes.csv``. The samples are kept under ``runs``, so a second call, after an interruption
    too, computes only what is missing. It needs the extra ``gt_cmp[plot]``.

    Parameters
    ----------
    directory : str or pathlib.Path
        Where the files go. It is made if need be.
    names : str or sequence of str, optional
        The figures to make; by default all. Without simulation: ``example``,
        ``crossover-algebraic``, ``crossover-logarithmic``, ``mu`` and ``phase-diagram``. With
        it: ``alpha-0.5``, ``alpha-5``, ``delta-0.3``, ``delta-1``, ``delta-20`` and
        ``finite-size``. For :doc:`its open questions </open-questions>`: ``open-random``,
        ``open-masses``, ``open-product``, ``open-path`` and ``open-square``.
    scale : {"quick", "paper"}, default "quick"
        Networks of up to 300,000 vertices, or of up to 10^7 as in the paper. The open questions
        take up to 8,000 vertices, or at their full scale up to 10^6.
    seed : int, default 1
        The seed of every ensemble.
    workers, executor
        As in `cmp_ensemble`.

    Returns
    -------
    list of pathlib.Path
        The pictures.

    Raises
    ------
    ValueError
        If a name or the scale is unknown, or `directory` holds runs of another seed.

    Notes
    -----
    A slope is a least-squares fit of ln S against ln k_a on the largest networks, and the
    prediction is fitted on the same points. They start at twice `k_min` for the first mechanism
    and at the crossover for the second, and leave out any where the largest cluster has under 20
    vertices. The error is a jackknife over the networks. Panels of equal gamma share their
    networks.

    Examples
    --------
    >>> import gt_cmp
    >>> [path.name for path in gt_cmp.make_figures("figures", ["phase-diagram"])]
    ['phase-diagram.png']
    """
    chosen = NAMES if names is None else [names] if isinstance(names, str) else list(names)
    for name in chosen:
        if name not in NAMES:
            raise OptionError(
                "names", name, f"must be among {', '.join(NAMES)}, but holds {name!r}"
            )
    if scale not in _simulated.SCALES:
        raise OptionError("scale", scale, f"must be 'quick' or 'paper', but is {scale!r}")
    seed = whole_number("seed", seed, 0)
    workers = None if workers is None else whole_number("workers", workers, 1)
    import_extra("matplotlib", "plot")

    folder = Path(directory)
    if folder.exists() and not folder.is_dir():
        raise OptionError("directory", directory, f"must be a folder, but {folder} is a file")
    folder.mkdir(parents=True, exist_ok=True)
    options = {"seed": seed, "workers": workers, "executor": executor}
    with shared_workers():
        return [_make(name, scale, folder, options) for name in dict.fromkeys(chosen)]


def _make(name: str, scale: str, folder: Path, options: dict[str, Any]) -> Path:
    if name in _DRAWN:
        figure, tables = _DRAWN[name]()
    elif name in _open_questions.NAMES:
        figure, tables = _open_questions.answer(name, scale, folder / "runs", options)
    else:
        panel = _simulated.PANELS[name]
        series = _simulated.simulate(panel, scale, folder / "runs", options)
        table = _simulated.tabulate(panel, series)
        figure, tables = _simulated.draw(panel, table), {"": table}
        _slopes.record(folder / "slopes.csv", name, _slopes.fit(panel, series))
    for suffix, columns in tables.items():
        write_csv(folder / f"{name}{suffix}.csv", columns)
    save(figure, picture := folder / f"{name}.png")
    return picture
