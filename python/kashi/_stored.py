"""Pickling by parameters. Stored pickles name `kashi._stored.restore`, so it must stay here."""

from collections.abc import Callable
from importlib import import_module
from pickle import UnpicklingError

VERSION = 1


class ByParameters:
    """An immutable object that its constructor's arguments define."""

    _parameters: tuple[object, ...]

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return restore, (VERSION, self._kind(), *self._parameters)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByParameters) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._parameters)

    def __repr__(self) -> str:
        # Python refuses to write very long integers in decimal.
        shown = (
            hex(p) if isinstance(p, int) and p.bit_length() > 64 else repr(p)
            for p in self._parameters
        )
        return f"kashi.{self._kind()}({', '.join(shown)})"

    def _kind(self) -> str:
        return next(c for c in type(self).__mro__ if ByParameters in c.__bases__).__name__


def restore(version: int, kind: str, *parameters: object) -> object:
    if version != VERSION:
        raise UnpicklingError(f"this pickle has format {version}; it needs a newer kashi")
    return getattr(import_module("kashi"), kind)(*parameters)
