"""An analyst's change to a channel's interval values. Raw data is never altered: corrections are laid over it."""

from dataclasses import dataclass
from typing import Literal

Action = Literal["change", "delete", "accept", "reject"]


@dataclass(frozen=True)
class Correction:
    """Acts on the intervals that start in its span. A change gives `value`, or else `scale` * old + `offset`."""

    correction_id: str
    action: Action
    channel: str
    start_ms: int
    end_ms: int
    value: float | None = None
    scale: float | None = None
    offset: float | None = None
