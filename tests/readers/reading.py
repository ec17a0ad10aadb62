"""What the tests of the readers share."""

from pathlib import Path

from gt_cmp import read_network

# The note that the first two columns were taken, if it is all that is said.
FIRST_TWO = r".*took the columns 1, 2 for the ends and not [\d, ]+ \([^()]*\)$"


def read(content, name="net", **options):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_network(name, **options)


def edges(g):
    """The edges as sorted pairs of names."""
    names = list(g.vp["name"])
    return pairs((names[u], names[v]) for u, v in g.get_edges())


def pairs(rows):
    return {tuple(sorted(map(str, row))) for row in rows}


def table(columns, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
