"""What a worker keeps for all samples of an experiment, so that it need not build it again.

No sample sees these things: each gets copies. They are dropped when another experiment begins.
Each thread has its own.
"""

import gc
import threading
from collections.abc import Callable, Hashable
from typing import Any

# So many bytes of pickles make about 100 MB of graphs.
_MOST_UNCOLLECTED = 2**24


class _Kept(threading.local):
    def __init__(self) -> None:
        self._label = ""
        self._things: dict[Hashable, Any] = {}
        # The graphs of the sample under way. Their maps alone would not keep them alive.
        self.graphs: list[Any] = []
        self.unpacked_bytes = 0

    def begin(self, label: str) -> None:
        """Start a sample of the experiment that was packed under `label`."""
        if label != self._label:
            self._label, self._things = label, {}
        self.graphs = []
        # A script's functions and their globals refer to each other, so a finished sample's copies
        # stay until a full collection. Python times that by the number of objects, not their size.
        if self.unpacked_bytes > _MOST_UNCOLLECTED:
            self.unpacked_bytes = 0
            gc.collect()

    def once(self, key: Hashable, make: Callable[[], Any]) -> Any:
        """Return the thing that has this key, which is made when it is first asked for."""
        if key not in self._things:
            self._things[key] = make()
        return self._things[key]


kept = _Kept()
