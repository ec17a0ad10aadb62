"""An experiment as bytes that any executor can carry, and a fresh copy of it for each sample.

The bytes are three pickles in a row: a random label, by which a worker recognises the experiment;
the experiment; and the entries of graph-tool's collections that a worker cannot fetch for itself.
Of a collection, nothing else travels but the name of its class.
"""

import io
import pickle
import random
import secrets
import sys
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._collections import is_collection
from .kept import kept

GENERATORS = np.random.Generator, np.random.RandomState, random.Random


@dataclass(frozen=True)
class Packed:
    """The bytes of an experiment, and what packing it has shown."""

    data: bytes
    # The bytes that its largest graph takes, maps included.
    graph_bytes: int
    # About what all its graphs take once they are unpacked.
    graph_memory: int
    # The time spent on anything but that graph.
    seconds: float
    holds_generator: bool


def pack(experiment: object) -> Packed:
    """Pickle `experiment`, be it a lambda or a notebook's function, with the graphs it holds."""
    import cloudpickle

    label, graphs = secrets.token_hex(), None
    collections: list[Any] = []
    generators: list[Any] = []
    if "graph_tool" in sys.modules:  # Without it there can be no graph.
        from .graphs import Reducer

        graphs = Reducer(label)

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, value: object) -> Any:
            if graphs and (reduced := graphs(value)) is not NotImplemented:
                return reduced
            if is_collection(value):
                collections.append(value)
                return _lazy_collection, (type(value),)
            # Every distribution of SciPy holds numpy's global generator, whether it is used or not.
            if isinstance(value, GENERATORS) and value is not np.random.mtrand._rand:
                generators.append(value)
            return _untagged(value, super().reducer_override(value))

    with io.BytesIO() as file:
        pickler, start = Pickler(file), time.perf_counter()
        pickler.dump(label)
        pickler.dump(experiment)
        seconds = time.perf_counter() - start
        pickler.dump([entry for each in collections for entry in _own_entries(each, graphs)])
        size = 0
        if graphs and graphs.sizes:
            ((largest, size),) = graphs.sizes.most_common(1)
            seconds -= graphs.seconds[largest]
        memory = graphs.memory if graphs else 0
        return Packed(file.getvalue(), size, memory, seconds, bool(generators))


def unpack(data: bytes, begins_sample: bool = True) -> Any:
    """Return a copy of what was packed, which nothing that was done to earlier copies reaches."""
    unpickler = pickle.Unpickler(io.BytesIO(data))
    label = unpickler.load()
    if begins_sample:
        kept.begin(label)
    kept.unpacked_bytes += len(data)
    experiment = unpickler.load()
    for collection, key, entry in unpickler.load():
        collection[key] = entry
    return experiment


def _untagged(value: object, reduced: Any) -> Any:
    # cloudpickle tags a script's class, and loads it by overwriting the class with that tag. In a
    # thread, that would cut the caller's own class off from its globals. Exceptions keep their
    # tag, so that the caller recognises a cause.
    if (
        isinstance(value, type)
        and not issubclass(value, BaseException)
        and reduced is not NotImplemented
        and reduced[0].__name__.startswith("_make_skeleton")
    ):
        make, (*arguments, _tag, extra), *rest = reduced
        return make, (*arguments, None, extra), *rest
    return reduced


def _lazy_collection(kind: Any) -> Any:
    """A sample's own collection. The worker fetches each entry once, and each sample unpacks it."""

    class Collection(kind):
        # dict's own methods would see only the entries that have been asked for.
        get, values, __contains__ = Mapping.get, Mapping.values, Mapping.__contains__

        def __iter__(self) -> Iterator[Any]:
            return iter(self.keys())

        def __len__(self) -> int:
            return len(self.keys())

        def __getitem__(self, key: Any) -> Any:
            if not dict.__contains__(self, key):
                data = kept.once((kind.__qualname__, key), lambda: pack(kind()[key]).data)
                self[key] = unpack(data, begins_sample=False)
            return dict.__getitem__(self, key)

    return Collection()


def _own_entries(collection: Any, graphs: Any) -> list[tuple[Any, Any, Any]]:
    """The entries that the caller has fetched, apart from those that a worker can read as well.

    A worker can if the entry is a file of ``data``, the caller has not changed it, and the
    experiment does not also hold it in another way, such as through one of its maps.
    """
    from .graphs import are_alike

    files = type(collection) is type(sys.modules["graph_tool.collection"].data)

    def is_as_in_file(key: Any, entry: Any) -> bool:
        if not files or key not in collection.keys() or id(entry) in graphs.sizes:  # noqa: SIM118
            return False
        return are_alike(type(collection)()[key], entry)

    return [(collection, *item) for item in dict.items(collection) if not is_as_in_file(*item)]
