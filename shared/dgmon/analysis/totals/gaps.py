"""A gap's amount, and how it is spread over its hours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import fsum, sqrt
from typing import Literal, NamedTuple

from dgmon.core.timezones import Span

DECIMALS = 6
Bounds = tuple[float, float]


class Part(NamedTuple):
    """The part of a gap that lies in one hour."""

    hour_ms: int
    share: float
    amount: float
    least: float
    most: float
    """What the channel's range allows."""


class Spread(NamedTuple):
    parts: list[Part]
    errors: Bounds | None
    """What to add to the estimate of the whole gap for its 90 % bounds. None where no known hours are near."""


@dataclass(frozen=True)
class Gap:
    spans: list[Span]
    """More than one only where intervals between two readings were entered or measured."""
    origin: Literal["recovered", "estimated"]
    method: str
    amount: float
    low: float
    high: float
    spreading: Callable[[], Spread]
    """Put off until it is needed, since most recovered gaps lie within one period."""
    terms: tuple[str, ...] = ()
    """In a list of a channel's gaps: the channel itself, or those of its terms that have this one."""

    @property
    def span(self) -> Span:
        return Span(self.spans[0].start_ms, self.spans[-1].end_ms)

    @cached_property
    def spread(self) -> Spread:
        return self.spreading()

    def lies_in(self, span: Span) -> bool:
        return span.start_ms <= self.spans[0].start_ms and self.spans[-1].end_ms <= span.end_ms

    def share_of(self, span: Span) -> tuple[float, float, float]:
        """Gives the amount that falls in a span of whole hours, with its low and high bound."""
        if self.lies_in(span):
            return self.amount, self.low, self.high
        parts, errors = self.spread
        below, above = errors or (0.0, 0.0)
        inside = [part for part in parts if span.start_ms <= part.hour_ms < span.end_ms]
        amount, least, most = _sums(inside)
        share = fsum(part.share for part in inside) / fsum(part.share for part in parts)
        if self.origin == "estimated":
            below, above = below * sqrt(share), above * sqrt(share)
        elif inside:
            rest, rest_least, rest_most = _sums(
                [part for part in parts if not span.start_ms <= part.hour_ms < span.end_ms]
            )
            smaller = min(abs(amount), abs(rest))
            # The sum is known, so the two sides err by the same amount. However steady the plant, it is not proven.
            # With nothing to judge by, the smaller side may be anything from none to double.
            above = max((above - below) / 2 * sqrt(share * (1 - share)), smaller / 100) if errors else smaller
            below, least, most = -above, max(least, self.amount - rest_most), min(most, self.amount - rest_least)
        return amount, min(max(amount + below, least), amount), max(min(amount + above, most), amount)


def _sums(parts: Sequence[Part]) -> tuple[float, float, float]:
    return fsum(part.amount for part in parts), sum(part.least for part in parts), sum(part.most for part in parts)


def scaled_to(parts: list[Part], amount: float) -> list[Part]:
    """Makes the parts add up to the amount, in their own shape as far as the range allows."""
    room = [part.share if part.least < part.most else 0 for part in parts]
    if not any(room) or not sum(part.least for part in parts) <= amount <= sum(part.most for part in parts):
        # The meter goes before the log, which says that the plant stood still.
        room = [part.share for part in parts]
        return rounded(
            [
                part._replace(
                    amount=(even := amount * part.share / fsum(room)), least=min(even, 0), most=max(amount, 0)
                )
                for part in parts
            ]
        )
    total, size, hours = fsum(part.amount for part in parts), fsum(abs(part.amount) for part in parts), fsum(room)
    # In proportion where that keeps each hour's sign. A net flow, which runs both ways, is shifted instead.
    is_proportional = total * amount >= 0 and abs(total) > size / 2
    amounts = [
        part.amount * amount / total if is_proportional else part.amount + (amount - total) * share / hours
        for part, share in zip(parts, room, strict=True)
    ]
    amounts = [min(max(scaled, part.least), part.most) for scaled, part in zip(amounts, parts, strict=True)]
    left = amount - fsum(amounts)
    spare = [
        min(part.most - scaled if left > 0 else scaled - part.least, abs(left))
        for scaled, part in zip(amounts, parts, strict=True)
    ]
    step = left / fsum(spare) if any(spare) else 0
    return rounded(
        [part._replace(amount=scaled + step * more) for part, scaled, more in zip(parts, amounts, spare, strict=True)]
    )


def rounded(parts: list[Part]) -> list[Part]:
    """Rounds the running sum instead of each amount, so that no rounding is lost."""
    sums = [round(total, DECIMALS) for total in accumulate((part.amount for part in parts), initial=0.0)]
    steps = (round(after - before, DECIMALS) + 0.0 for before, after in pairwise(sums))
    return [part._replace(amount=amount) for part, amount in zip(parts, steps, strict=True)]
