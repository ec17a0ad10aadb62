"""Random tables, written as the csv module and pandas write them, with what they should read as."""

import csv
import io
from dataclasses import dataclass
from random import Random

import pandas as pd

NAMES = ["Ayr", "Troon", "Oban", "El Paso", "Cádiz", "Rio de Janeiro", "St. Abbs", "O'Day", "Wick"]
NAMES += ["Curie, Marie", 'Big "Joe"', "Ely", "Bath", "New York", "Leeds", "York"]
IDS = {
    "names": lambda rng, n: rng.sample(NAMES, n),
    "words": lambda rng, n: [name.lower() for name in rng.sample(NAMES, n)],
    "codes": lambda rng, n: [f"N{i}" for i in rng.sample(range(1, 30), n)],
    "from 0": lambda rng, n: [str(i) for i in range(n)],
    "from 1": lambda rng, n: [str(i) for i in rng.sample(range(1, n + 1), n)],
    "sparse": lambda rng, n: [str(i) for i in rng.sample(range(5000), n)],
    "padded": lambda rng, n: [f"{i:05d}" for i in rng.sample(range(3000), n)],
}
WORDS = ("names", "words", "codes")
ID_HEADINGS = ["id", "node", "code", "region", "Ort", "Gemeinde", "fips", "station"]
HEADINGS = ["people", "area", "rank", "remark", "Anteil, in %", "two\nlines", "0-14"]
NUMBER_HEADINGS = ["2010", "2025", "2100", "202301", "202302", "18", "65", "0", "31.12.2018"]
PIECES = ["met in", "Paris", ", ", ",", ";", "; ", '"', '"so"', "\n", "\n", " ", "|", "a", "#", "'"]
TITLES = [["Table 7"], ["People by district"], ["Towns, 2020"], ["Census", "All ages"], ["2021"]]
FOOTERS = [
    ["Source: the statistics office"],
    ["______", "From 2011 on, by the census.", "As of 27.03.2020"],
    ["Provisional figures for the last two years", "Destatis"],
    ["Note: figures are rounded,\nand may not add up"],
]


def _text(rng):
    return "t" + "".join(rng.choices(PIECES, k=rng.randrange(5))) + "x"


VALUES = {
    "small": lambda rng, n: [rng.randrange(12) for _ in range(n)],
    "ranks": lambda rng, n: rng.sample(range(1, n + 1), n),
    "large": lambda rng, n: [rng.randrange(50, 900_000) for _ in range(n)],
    "fractions": lambda rng, n: [rng.randrange(-9000, 9000) / 100 + 0.25 for _ in range(n)],
    "text": lambda rng, n: [_text(rng) for _ in range(n)],
    # Each of its lines has as many commas or semicolons as a row may have.
    "lines": lambda rng, n: [f"tx\nty{rng.choice(',;') * rng.randrange(4)}z" for _ in range(n)],
}


@dataclass
class Drawn:
    text: str
    columns: dict[str, list]  # By the name that a reader should give to each.
    id_columns: list[str]
    has_header: bool
    has_word_ids: bool
    delimiter: str

    def without(self, *names):
        return {name: values for name, values in self.columns.items() if name not in names}


def draw_ids(rng):
    kind = rng.choice(list(IDS))
    return kind, IDS[kind](rng, rng.randrange(3, 13))


def draw_table(rng, kind, own, framed):
    """A table with the columns `own` among others. If `framed`, it has a title or a footer."""
    rows = len(next(iter(own.values())))
    headings = rng.sample(rng.choice([HEADINGS, NUMBER_HEADINGS, HEADINGS + NUMBER_HEADINGS]), 3)
    others = [(h, VALUES[rng.choice(list(VALUES))](rng, rows)) for h in headings]
    # Of two equal columns, either could be the ids.
    others = [(h, v) for h, v in others if list(map(str, v)) not in own.values()]
    others = others[: rng.randrange(1, 4)]
    before = rng.choice([0, 0, 0, 1])
    columns = dict([*others[:before], *own.items(), *others[before:]])

    has_header, delimiter = rng.random() < 0.8, rng.choice(",,;;\t")
    with_index = has_header and rng.random() < 0.2
    text = _written(rng, columns, has_header, delimiter, with_index)
    if framed:
        width = len(columns) + with_index
        text = _framed(rng, text, delimiter, width, has_header)
    names = dict(zip(columns, columns, strict=True))
    if not has_header:
        names = {name: f"column{number}" for number, name in enumerate(columns, 1)}
    columns = {names[name]: values for name, values in columns.items()}
    return Drawn(text, columns, [names[name] for name in own], has_header, kind in WORDS, delimiter)


def _written(rng, columns, has_header, delimiter, with_index):
    quoting = rng.choice(
        [csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]
    )
    if with_index or rng.random() < 0.5:
        frame = pd.DataFrame(columns)
        return frame.to_csv(sep=delimiter, header=has_header, index=with_index, quoting=quoting)
    writer = csv.writer(file := io.StringIO(), delimiter=delimiter, quoting=quoting)
    if has_header:
        writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=True))
    return file.getvalue()


def _framed(rng, text, delimiter, width, has_header):
    is_padded = rng.random() < 0.5  # As a spreadsheet saves it.

    def lines(texts):
        writer = csv.writer(file := io.StringIO(), delimiter=delimiter)
        writer.writerows([line, *[""] * (width - 1)] if is_padded else [line] for line in texts)
        return file.getvalue()

    gap = rng.choice(["", "\n"])
    if has_header and rng.random() < 0.7:
        text = lines(rng.choice(TITLES)) + gap + text
    return text + gap + lines(rng.choice(FOOTERS)) if rng.random() < 0.7 else text


def vertex_table(seed, framed, with_position=False):
    """A table of vertices, and the ids of those that have edges. The others have none."""
    rng = Random(seed)
    kind, ids = draw_ids(rng)
    own = {rng.choice(ID_HEADINGS): ids}
    if with_position:
        own["lon"] = [11 + rng.randrange(1, 4000) / 10_000 for _ in ids]
        own["lat"] = [52 + rng.randrange(1, 4000) / 10_000 for _ in ids]
    linked = [id for id in ids if rng.random() < 0.85]
    linked = linked if 2 * len(linked) > len(ids) else ids
    return draw_table(rng, kind, own, framed), linked


def edge_table(seed):
    """A table of the edges of a path."""
    rng = Random(seed)
    kind, ids = draw_ids(rng)
    source, target = rng.choice([("source", "target"), ("from", "to"), ("node1", "node2")])
    return draw_table(rng, kind, {source: ids[:-1], target: ids[1:]}, framed=False)
