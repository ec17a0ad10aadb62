"""Numbering the vertices of GraphML, GEXF and GML files, whose ids are names."""

from ..containers._source import Source, shown


class Mentions:
    """The ids in the order of first mention, each of which must be declared once."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: dict[str, int] = {}
        self._undeclared: dict[str, int | None] = {}

    def declare(self, name: str | None, line: int | None = None) -> int:
        if name is None:
            raise self._source.fault("a node has no id", line)
        if name in self._index and name not in self._undeclared:
            raise self._source.fault(f"a second node has the id {shown(name)}", line)
        self._undeclared.pop(name, None)
        return self._index.setdefault(name, len(self._index))

    def refer(self, name: str | None, line: int | None = None) -> int:
        if name is None:
            raise self._source.fault("an edge lacks its source or its target", line)
        if name not in self._index:
            self._undeclared[name] = line
        return self._index.setdefault(name, len(self._index))

    def ids(self) -> list[str]:
        for name, line in self._undeclared.items():
            raise self._source.fault(f"an edge leads to {shown(name)}, which is no node", line)
        return list(self._index)
