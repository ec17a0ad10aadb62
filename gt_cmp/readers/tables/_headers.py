"""What the names in a header say about its columns."""

import re
from typing import TypeAlias

Pair: TypeAlias = tuple[int, int]

_PAIRS = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("parent", "child"),
    ("tail", "head"),
]
# These may also describe the ends, or name vertices, so they are only a guess.
_OPPOSITES = [
    *_PAIRS,
    ("start", "end"),
    ("home", "away"),
    ("who", "whom"),
    ("citing", "cited"),
    ("exporter", "importer"),
]
_FILLER = re.compile(r"(node|vertex)?(id|name|index)?")
# How the tables of a Netzschleuder archive begin. Its edges go by the index of its vertices.
NETZSCHLEUDER_INDEX = "# index"
NETZSCHLEUDER_SIDE_TABLES = (NETZSCHLEUDER_INDEX, "# prop_name")
_NEXT = {"1": "2", "a": "b"}
_SIGNS = re.compile(r"[\W_]+")

# Kinds of name, each as a pattern for `means`.
MEASURE = (
    "weights?|w|length|distance|dist|cost|value|count|score|rating|sign|capacity|type|kind|"
    "interaction|relation|time|timestamp|ts|datetime|date|year|layer"
)
ROW_LABEL = r"\d*|unnamed0|id|edge(id)?|key|index|label"
ID = ".*id|(node|vertex)?(index|name|label|key|code|no|number)|node|vertex"
NUMBERED_END = "(node|vertex|id|nodeid|v|name)[12ab]"
TOTAL = "totals?|grandtotal|sum"
# What the ends are often called, where nothing else tells a header from an edge.
ROLE = (
    "(node|vertex|user|item|person|people|name|actor|author|paper|gene|protein|disease|drug|who|"
    "whom|friend|follower|followee|member|group|city|town|movie|product|customer|buyer|seller|"
    "start|end|first|second|left|right|[uvijxy])(id|name)?[12ab]?"
)


def plain(name: str) -> str:
    return _SIGNS.sub("", name.casefold())


def means(name: str, kind: str) -> bool:
    """Whether a name is of a kind, whatever its case and punctuation."""
    return bool(re.fullmatch(kind, plain(name)))


def may_name_vertices(name: str) -> bool:
    """Whether a column is called name or label. Such a one stays text, so "007" is kept."""
    return name.lower() in ("name", "label")


def named_ends(header: list[str]) -> Pair | None:
    """The positions of the source and the target, if the header names them in a usual way."""
    names = ["" if name.isdecimal() else plain(name) for name in header]
    joined = " ".join(names)  # One look at this rules out most pairs.
    for first, second in _PAIRS:
        if first in joined and names.count(first) == names.count(second) == 1:
            return names.index(first), names.index(second)
    # Start and end are times, unless they say "node" or "id".
    for first, second in [*_PAIRS, ("start", "end")]:
        if first in joined and (pair := _pair_with_filler(names, first, second)):
            return pair
    return None


def _pair_with_filler(names: list[str], first: str, second: str) -> Pair | None:
    """Such as "source_id" and "target_id", or "node_from" and "node_to"."""
    for i, name in enumerate(names):
        before, word, after = name.partition(first)
        filler = before + after
        partner = before + second + after
        if word and filler and _FILLER.fullmatch(filler) and partner in names:
            return i, names.index(partner)
    return None


def _numbered_pairs(header: list[str]) -> list[Pair]:
    """The pairs such as "protein1" and "protein2", or "Gene A" and "Gene B"."""
    names = list(map(plain, header))
    positions = {name: i for i, name in enumerate(names)}
    pairs = []
    for i, name in enumerate(names):
        stem, last = name[:-1], name[-1:]
        if last not in _NEXT or stem + _NEXT[last] not in positions:
            continue
        if stem == "id" or not means(stem, f"{MEASURE}|{ROW_LABEL}"):  # Not year1 and year2.
            pairs.append((i, positions[stem + _NEXT[last]]))
    return pairs


def numbered_ends(header: list[str]) -> Pair | None:
    """Such a pair, if it comes first or has a name that only ends have."""
    pairs = _numbered_pairs(header)
    return next((p for p in pairs if p[0] == 0 or means(header[p[0]], NUMBERED_END)), None)


def paired_names(header: list[str]) -> list[Pair]:
    """Those pairs and "u v", "i j" or "a b", from the left. A series such as V1, V2, V3 is none."""
    names = list(map(plain, header))
    lettered = [
        (names.index(first), names.index(second))
        for first, second in ("uv", "ij", "ab")
        if names.count(first) == names.count(second) == 1
    ]
    series = {name[:-1] for name in names if name.endswith(("0", "3", "c"))}
    return sorted(lettered + [p for p in _numbered_pairs(header) if names[p[0]][:-1] not in series])


def opposite_names(header: list[str]) -> list[Pair]:
    """The pairs such as "start station" and "end station", from the left."""
    names = list(map(plain, header))
    pairs = []
    for i, name in enumerate(names):
        for first, second in _OPPOSITES:
            rest = name.removeprefix(first)
            if not name.startswith(first) or second + rest not in names:
                continue
            if name != "start" and not means(rest, MEASURE):  # Not start_time and end_time.
                pairs.append((i, names.index(second + rest)))
    return pairs


def column_names(header: list[str]) -> list[str]:
    return [name or f"column{i + 1}" for i, name in enumerate(header)]
