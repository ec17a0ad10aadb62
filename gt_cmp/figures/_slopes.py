"""The slope of each simulated curve beside the predicted one."""

import csv
import math
from pathlib import Path
from typing import Any

import numpy as np

from .._support.numbers import Array
from .._support.output import write_csv
from ._simulated import PANELS, Panel, Series

# A cluster of fewer vertices is no giant, and S levels off towards 1/N.
_FEWEST_VERTICES = 20
_COLUMNS = (
    "panel", "n", "samples", "k_a_from", "k_a_to", "prediction", "predicted_slope",
    "fitted_slope", "error", "lowest_ratio", "highest_ratio",
)  # fmt: skip


def fit(panel: Panel, series: list[Series]) -> dict[str, Any]:
    """Fit ln S against ln k_a on the largest networks, and the prediction on the same points.

    The points of a curve share their networks, so the error is a jackknife over the samples.
    """
    n, _, ensemble = [one for one in series if not one.range_one][-1]
    k_a, mean = ensemble.mean.k_a, ensemble.mean.giant_fraction
    predicted = panel.predicted(k_a, n)
    low, high = panel.fitting_range
    used = (low <= k_a) & (k_a <= high) & (mean * n >= _FEWEST_VERTICES) & (predicted != 0)
    row = {"n": n, "samples": len(ensemble), "prediction": panel.prediction}
    if used.sum() < 3:
        return row

    k_a = k_a[used]
    mean = mean[used]
    predicted = predicted[used]
    count = len(ensemble)
    samples = np.array([sample.giant_fraction[used] for sample in ensemble.samples])
    without_one = _slope(k_a, (samples.sum(axis=0) - samples) / (count - 1))
    numbers = {
        "k_a_from": k_a[0],
        "k_a_to": k_a[-1],
        "predicted_slope": _slope(k_a, predicted),
        "fitted_slope": _slope(k_a, mean),
        "error": math.sqrt(count - 1) * without_one.std(),
        "lowest_ratio": (mean / predicted).min(),
        "highest_ratio": (mean / predicted).max(),
    }
    return row | {name: f"{value:.4g}" for name, value in numbers.items()}


def record(path: Path, name: str, row: dict[str, Any]) -> None:
    """Put a panel's row into the table, and keep the rows of other panels."""
    rows: dict[Any, dict[str, Any]] = {}
    if path.exists():
        with path.open(newline="", encoding="utf-8", errors="replace") as file:
            rows = {old.get("panel"): old for old in csv.DictReader(file)}
    rows[name] = {"panel": name, **row}
    ordered = [rows[panel] for panel in PANELS if panel in rows]
    write_csv(path, {column: [row.get(column, "nan") for row in ordered] for column in _COLUMNS})


def _slope(k_a: Array, values: Array) -> Array:
    """The least-squares slope on logarithmic axes, for each row of `values`."""
    x = np.log(k_a) - np.log(k_a).mean()
    return np.asarray(np.log(values) @ x / (x @ x))
