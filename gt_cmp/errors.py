"""Errors and advice that carry options as data, so that a front end can use its own words."""

from collections.abc import Callable
from typing import Any, TypeAlias

__all__ = ["Message", "OptionError"]

# Plain text, an option's name, or an option's name and value.
_Part: TypeAlias = str | tuple[str] | tuple[str, Any]


def _in_python(name: str, *value: object) -> str:
    return f"{name}={value[0]!r}" if value else name


class Message(str):
    """The text of an error or a warning, which knows the options that it mentions.

    Where an error or a warning of gt_cmp mentions an option, its ``args[0]`` is a `Message`.

    Examples
    --------
    >>> from gt_cmp import Message
    >>> message = Message("the ends seem to be further right; pass ", ("columns", (2, 3)))
    >>> message
    'the ends seem to be further right; pass columns=(2, 3)'
    >>> message.advice
    {'columns': (2, 3)}
    """

    _parts: tuple[_Part, ...]

    def __new__(cls, *parts: _Part) -> "Message":
        flat = [p for part in parts for p in (part._parts if isinstance(part, cls) else [part])]
        text = "".join(part if isinstance(part, str) else _in_python(*part) for part in flat)
        message = super().__new__(cls, text)
        message._parts = tuple(flat)
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._parts

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    @property
    def advice(self) -> dict[str, Any]:
        """The values that it suggests, by option. Of two for one option, the first counts."""
        pairs = [part for part in self._parts if isinstance(part, tuple) and len(part) == 2]
        return dict(reversed(pairs))

    def spelled(self, spell: Callable[..., str]) -> str:
        """Return the text with each option as ``spell(name)`` or ``spell(name, value)`` has it."""
        return "".join(part if isinstance(part, str) else spell(*part) for part in self._parts)


class OptionError(ValueError):
    """An argument has a value that cannot work. Its text is the option's name, then `reason`.

    Attributes
    ----------
    option : str
        The name of the argument.
    value : object
        The value that it was given.

    Examples
    --------
    >>> import gt_cmp
    >>> error = gt_cmp.OptionError("alpha", -1, "must be positive, but is -1")
    >>> error.option, error.value, str(error)
    ('alpha', -1, 'alpha must be positive, but is -1')
    """

    def __init__(self, option: str, value: object, reason: str) -> None:
        super().__init__(Message((option,), " ", reason))
        self.option = option
        self.value = value
        self._reason = reason

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.option, self.value, self._reason), vars(self) | {"args": self.args}
