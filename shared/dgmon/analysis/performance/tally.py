"""Sums from which every figure follows. They only add, so the tallies of two stretches add up to that of both."""

from collections.abc import Iterable, Mapping

from dgmon.analysis.ledger import Ledger, Match, covered_h


def tally(ledger: Ledger, ratios: Iterable[Match]) -> dict[str, float]:
    """Each quantity as measured, and each ratio's in whole hours. Only `Plan.method_fingerprint` bears on them."""
    sums, known = {}, ledger.accounts.known
    for match in [*((quantity,) for quantity in sorted(known)), *filter(known.issuperset, ratios)]:
        judged = list(ledger.judged(match))
        if hours := [amounts for amounts, is_plausible in judged if is_plausible]:
            for quantity, key in zip(match, _keys(match), strict=True):
                sums[key] = sum(hour[quantity].whole if match[1:] else hour[quantity].measured for hour in hours)
            sums[_key(match, "h")] = covered_h(hours, match)
        if len(hours) < len(judged):
            sums[_key(match, "implausible")] = len(judged) - len(hours)
    return sums


def added_up(tallies: Iterable[Mapping[str, float]]) -> dict[str, float]:
    sums: dict[str, float] = {}
    for part in tallies:
        sums |= {key: sums.get(key, 0) + value for key, value in part.items()}
    return sums


def values_of(sums: Mapping[str, float], match: Match) -> list[float]:
    return [sums.get(key, 0.0) for key in _keys(match)]


def hours_behind(sums: Mapping[str, float], match: Match) -> float:
    return sums.get(_key(match, "h"), 0.0)


def hours_implausible(sums: Mapping[str, float], match: Match) -> int:
    return round(sums.get(_key(match, "implausible"), 0))


def _keys(match: Match) -> list[str]:
    return [_key(match, place) for place in range(len(match))] if match[1:] else [*match]


def _key(match: Match, part: int | str) -> str:
    return f"{'/'.join(match)}:{part}"
