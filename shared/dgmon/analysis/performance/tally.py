"""Sums from which every figure follows. They only add, so the tallies of two stretches add up to that of both."""

from collections.abc import Iterable, Mapping

from dgmon.analysis.energy_balance import CoincidentHours, EnergyBalance, covered_h
from dgmon.hourly.accounts import Quantity

#: The keys under which stored sums hold these quantities. Any other is stored under its name.
_STORED_AS: dict[Quantity, str] = {
    "generation": "gen",
    "parasitic_load": "par",
    "on_site_energy": "own",
    "runtime": "run",
    "fuel_cf": "cf",
    "fuel_gal": "gal",
    "useful_heat": "used",
    "recovered_heat": "rec",
    "dumped_heat": "dump",
    "site_load": "load",
    "load_served": "met",
    "purchased_energy": "bought",
    "insolation": "sun",
}


def tally(balance: EnergyBalance, ratios: Iterable[CoincidentHours]) -> dict[str, float]:
    """Each quantity as measured, and each ratio's in whole hours. Only `Plan.method_fingerprint` bears on them."""
    sums, known = {}, balance.accounts.known
    for match in [*((quantity,) for quantity in sorted(known, key=_stored_as)), *filter(known.issuperset, ratios)]:
        judged = list(balance.judged(match))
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


def values_of(sums: Mapping[str, float], match: CoincidentHours) -> list[float]:
    return [sums.get(key, 0.0) for key in _keys(match)]


def hours_behind(sums: Mapping[str, float], match: CoincidentHours) -> float:
    return sums.get(_key(match, "h"), 0.0)


def hours_implausible(sums: Mapping[str, float], match: CoincidentHours) -> int:
    return round(sums.get(_key(match, "implausible"), 0))


def _keys(match: CoincidentHours) -> list[str]:
    return [_key(match, place) for place in range(len(match))] if match[1:] else [_stored_as(match[0])]


def _key(match: CoincidentHours, part: int | str) -> str:
    return f"{'/'.join(map(_stored_as, match))}:{part}"


def _stored_as(quantity: Quantity) -> str:
    return _STORED_AS.get(quantity, quantity)
