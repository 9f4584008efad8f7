"""Cuts a list for a call that takes only so many. `itertools.batched` needs Python 3.12."""

from collections.abc import Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def slices(items: Sequence[_Item], size: int) -> list[list[_Item]]:
    return [list(items[at : at + size]) for at in range(0, len(items), size)]
