"""What powers are for, step by step."""

import json
from collections.abc import Iterable, Iterator
from operator import index
from typing import Any, SupportsIndex

from kashi import _rust
from kashi._shown import Shown
from kashi._stored import ByParameters

# The arguments that hold several numbers, and the name of each.
_TUPLES = {"curve": ("a", "b", "p"), "point": ("x", "y")}


class Lesson(Shown, ByParameters):
    """A lesson, from lesson(). It prints as text, and draws itself in Jupyter."""

    def __init__(self, topic: str, inputs: tuple[tuple[str, int], ...]) -> None:
        self._parameters = (topic, inputs)
        self._report = _rust.Report.lesson(topic, {name: index(number) for name, number in inputs})

    @property
    def result(self) -> Any:
        """What it comes to: a verdict as text, an int, or a point's x and y in a dict."""
        return self._field("result")

    def __getitem__(self, field: str) -> Any:
        """Any field of its JSON, with numbers as ints."""
        return self._field(field)

    def __iter__(self) -> Iterator[str]:
        """The names of those fields."""
        fields: dict[str, object] = json.loads(self.render("json"))
        return iter(fields)


def lesson(topic: str, number: SupportsIndex | None = None, /, **inputs: Any) -> Lesson:
    """Work a lesson, with the arguments of the command `kashi lesson`.

    lesson("fermat", 561, base=2)        lesson("rsa", p=61, q=53, e=17, message=65)
    lesson("miller-rabin", 561, base=2)  lesson("diffie-hellman", p=23, g=5, a=6, b=15)
    lesson("fibonacci", 100, mod=1000)   lesson("curve", 13, curve=(2, 2, 17), point=(5, 1))
    """
    given = [] if number is None else [("k" if topic == "curve" else "n", number)]
    for name, value in inputs.items():
        if name in _TUPLES and topic == "curve":
            numbers = list(value) if isinstance(value, Iterable) else []
            if len(numbers) != len(_TUPLES[name]):
                raise TypeError(f"{name} must be ({', '.join(_TUPLES[name])})")
            given += zip(_TUPLES[name], numbers, strict=True)
        elif value is not None:
            given.append((name, value))
    if len(dict(given)) < len(given):
        raise TypeError("a number is given twice")
    return Lesson(topic, tuple(sorted((name, index(value)) for name, value in given)))
