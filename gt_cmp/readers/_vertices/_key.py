"""Which column of a table of vertices holds the ids.

Any column of small numbers may match vertices by chance. So one with words or a heading such as
"id" or "node" comes first, then the one that matches most, and one that only counts the rows last.
"""

from collections.abc import Set

import numpy as np

from ..._engine.by_property import FLAGS
from ...errors import Message
from ...table import without_apostrophe
from ..containers._source import Source, listed
from ..tables._headers import ID, means
from ..tables._ids import composed
from ..tables._values import Column, counts_up, typed, whole_number

_VERTEX = "(nearest|closest)?(node|vertex|junction)(id)?"
_HEADED = f"{ID}|.*(node|vertex|junction)"


def find_key(
    source: Source, texts: dict[str, Column], namings: list[dict[str, int]], places: bool
) -> tuple[str, list[str]]:
    """The best column, and the others that would fit."""
    if "# index" in texts:  # Netzschleuder's edges go by this, whatever is called an id.
        return "# index", []
    share = {name: max(shares(column, namings, places)) for name, column in texts.items()}
    headed = [name for i, name in enumerate(texts, 1) if name != f"column{i}"] or [*texts]
    likely = [n for n in texts if means(n, _HEADED) or _has_words(texts[n])]
    likely = (likely or [*texts][:1]) if places else likely + headed[:1]
    unique = [name for name, column in texts.items() if len(column.values) == len(column.codes)]
    fit = [name for name in texts if share[name] >= 0.5 and name in likely + unique]
    if places and set(fit).isdisjoint(likely):  # A population may be an id by chance.
        cause = f"none of its columns {listed([*texts])} is sure to hold the ids of vertices, such "
        cause += f"as {listed([*namings[0]][:2])}" + source.hint("; name it with ", "key", *fit[:3])
        cause += Message("; for places with coordinates, pass ", ("position",), " to name them")
        raise source.fault(cause)
    named = [name for name in fit if means(name, _VERTEX)]
    counting = [name for name in fit if name in unique and counts_up(spelled(texts[name]))]
    rivals = set(fit) & set(likely) & set(unique) - set(counting)

    def rank(name: str) -> tuple[float, ...]:
        # A place has an id of its own. The ids of `nodes` may count its rows, and yet find all.
        own = name in counting or (places and means(name, "f?id|objectid"))
        last = own if named else name in counting and rivals and (places or share[name] < 1)
        usual = means(name, f"{_VERTEX}.*" if places else "id")
        kind = name in fit, name in likely, name in likely + headed, name in named or not last
        tie = usual, places and name in unique, means(name, _HEADED), name.lower() != "index"
        return *kind, share[name], *tie

    best = max(texts, key=rank)
    others = [name for name in fit if name in likely or best not in likely or best in counting]
    others = [name for name in others if places or share[name] >= share[best]]
    return best, [name for name in others if texts[name].values != texts[best].values]


def _has_words(column: Column) -> bool:
    flags = all(text.lower() in FLAGS or not text for text in column.values)
    return not flags and isinstance(typed(column), Column)


def shares(column: Column, namings: list[dict[str, int]], places: bool) -> list[float]:
    """For each naming, the share of the places that find a vertex, or of the vertices a row."""
    found = [np.array([s in n and s != "" for s in spelled(column, n.keys())]) for n in namings]
    if places:
        return [known[column.codes].mean() for known in found]
    return [known.sum() / max(len(ids), 1) for known, ids in zip(found, namings, strict=True)]


def spelled(column: Column, known: Set[str] = frozenset()) -> list[str]:
    """The column's distinct values as the network spells its ids.

    pandas and R write 100000 as "100000.0" and "1e+05", and `Table.to_csv` puts an apostrophe
    before "@ann".
    """
    names = list(map(composed, column.values))
    numbered = bool(names) and whole_number(names[0]) is not None

    def respell(name: str) -> str:
        number = whole_number(name) if numbered and not name.isdecimal() else None
        return without_apostrophe(name) if number is None or number >= 2**53 else str(number)

    respelled = list(map(respell, names))
    if respelled == names:
        return names
    return max(respelled, names, key=lambda ids: len(known & set(ids)))
