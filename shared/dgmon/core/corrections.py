"""An analyst's change to a channel's interval values. Raw data is never altered: corrections are laid over it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, Literal

from dgmon.core.timezones import Span

Action = Literal["change", "delete", "accept", "reject", "recalibrate"]


@dataclass(frozen=True)
class Correction:
    """Acts on the intervals that start in its span.

    A change gives `value`, or else `scale` * old + `offset`. A recalibration gives the latter, before the checks.
    """

    correction_id: str
    action: Action
    channel: str
    start_ms: int
    end_ms: int
    value: float | None = None
    scale: float | None = None
    offset: float | None = None

    def span_at_stake(self, held: Span | None) -> Span | None:
        """Only a given value can bring data to where a site has none."""
        span = Span(self.start_ms, self.end_ms)
        return span if self.value is not None else held and span.within(held)

    def overrides(self, in_force: Iterable["Correction"]) -> list[str]:
        """The ids of the earlier corrections that it replaces, wholly or in part."""
        return [] if self.action == "recalibrate" else self._overlapped(in_force, recalibrations=False)

    def overridden_by(self, in_force: Sequence["Correction"]) -> list[str]:
        """The ids of the later corrections that replace it, wholly or in part."""
        if self.action == "recalibrate" or self not in in_force:
            return []
        return self._overlapped(in_force[in_force.index(self) + 1 :], recalibrations=False)

    def compounds(self, in_force: Iterable["Correction"]) -> list[str]:
        """The ids of the earlier recalibrations whose result it scales again."""
        scales = self.action == "recalibrate" or (self.action == "change" and self.value is None)
        return self._overlapped(in_force, recalibrations=True) if scales else []

    def _overlapped(self, in_force: Iterable["Correction"], recalibrations: bool) -> list[str]:
        return [
            other.correction_id
            for other in takewhile(lambda other: other.correction_id != self.correction_id, in_force)
            if other.channel == self.channel and other.start_ms < self.end_ms and self.start_ms < other.end_ms
            if (other.action == "recalibrate") == recalibrations
        ]


def correction_from(correction_id: str, body: dict[str, Any]) -> Correction:
    """Reads a correction's body in the journal."""
    fields = ("action", "channel", "start_ms", "end_ms", "value", "scale", "offset")
    return Correction(correction_id, **{name: body[name] for name in fields if name in body})
