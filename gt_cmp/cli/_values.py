"""Numbers and grids as they are typed."""

import math
from argparse import Action, ArgumentError, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any

_MOST_POINTS = 100_000


def _number(text: str, wanted: str, fits: Callable[[float], bool]) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not fits(value):
        raise ArgumentTypeError(f"must be {wanted}, but is {text!r}")
    return value


def positive(text: str) -> float:
    return _number(text, "a positive, finite number", lambda value: 0 < value < math.inf)


def reach(text: str) -> float:
    return _number(text, "a positive number or inf", lambda value: value > 0)


def probability(text: str) -> float:
    return _number(text, "a number from 0 to 1", lambda value: 0 <= value <= 1)


def count(text: str) -> int:
    return int(_number(text, "a whole number from 1", lambda v: v >= 1 and v.is_integer()))


def size(text: str) -> int | None:
    return None if text in ("inf", "infinite") else count(text)


def seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"must be a whole number from 0, but is {text!r}")
    return int(text)


class Grid(Action):
    """Numbers, or LOW:HIGH:COUNT in even ratios (for phi, even steps)."""

    def __call__(
        self, parser: ArgumentParser, args: Namespace, words: Any, option: str | None = None
    ) -> None:
        try:
            items = " ".join(words).replace(",", " ").split() or [""]
            setattr(args, self.dest, [value for item in items for value in self._expand(item)])
        except ArgumentTypeError as error:
            # The list runs on to the next flag, and so takes in a network that follows it.
            swallowed = getattr(args, "network", "") is None and len(words) > 1
            hint = f"; put NETWORK before {option}" if swallowed else ""
            raise ArgumentError(self, f"{error}{hint}") from None

    def _expand(self, item: str) -> list[float]:
        number = probability if self.dest == "phi" else positive
        if ":" not in item:
            return [number(item)]
        if item.count(":") != 2:
            raise ArgumentTypeError(f"a range is LOW:HIGH:COUNT, but is {item!r}")
        first, last, points = item.split(":")
        low, high = number(first), number(last)
        steps = count(points) - 1
        if not 0 < steps < _MOST_POINTS:
            raise ArgumentTypeError(f"COUNT must be from 2 to {_MOST_POINTS}, but is {points}")
        shares = [step / steps for step in range(steps + 1)]
        if self.dest == "phi":
            values = [low + (high - low) * share for share in shares]
        else:
            values = [low ** (1 - share) * high**share for share in shares]
        # Rounded, or a k_a of 10.000000000000002 would leave degree 10 inactive.
        return [float(f"{value:.12g}") for value in values]
