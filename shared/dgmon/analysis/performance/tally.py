"""Sums from which every figure follows. They only add, so the tallies of two stretches add up to that of both."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from dgmon.analysis.energy_balance import CoincidentHours, EnergyBalance, covered_h
from dgmon.hourly.accounts import Accounts, Quantity

#: The keys under which stored sums hold these quantities. Any other is stored under its name.
_STORED_AS: dict[Quantity, str] = {
    "generation": "gen",
    "parasitic_load": "par",
    "runtime": "run",
    "fuel_cf": "cf",
    "fuel_gal": "gal",
    "useful_heat": "used",
    "recovered_heat": "rec",
    "dumped_heat": "dump",
    "site_load": "load",
    "load_served": "met",
    "insolation": "sun",
}


def tally(
    balance: EnergyBalance,
    matches: Iterable[CoincidentHours],
    before: Mapping[str, float] | None = None,
    since_ms: int | None = None,
) -> dict[str, float]:
    """A single quantity as measured, and a ratio's in whole hours. Only `Plan.method_fingerprint` bears on them.

    Each sum goes on from its value in `before`. With `since_ms` only later hours count, under keys of their own.
    """
    sums, keys, start = {}, TallyKeys(balance.accounts, since_ms), defaultdict(int, before or {})
    balance = balance if since_ms is None else balance.since(since_ms)
    for match in dict.fromkeys(filter(balance.accounts.known.issuperset, matches)):
        judged = list(balance.judged(match))
        if hours := [amounts for amounts, is_plausible in judged if is_plausible]:
            for quantity, key in zip(match, keys.of_values(match), strict=True):
                amounts = (hour[quantity].whole if match[1:] else hour[quantity].measured for hour in hours)
                sums[key] = sum(amounts, start[key])
            key = keys.of(match, "h")
            sums[key] = covered_h(hours, match, start[key])
        if len(hours) < len(judged):
            key = keys.of(match, "implausible")
            sums[key] = start[key] + len(judged) - len(hours)
    return sums


def added_up(tallies: Iterable[Mapping[str, float]]) -> dict[str, float]:
    sums: dict[str, float] = {}
    for part in tallies:
        sums |= {key: sums.get(key, 0) + value for key, value in part.items()}
    return sums


class TallyKeys:
    """Names the sums of a site, or of one of its units. One tally can hold those of all."""

    def __init__(self, accounts: Accounts, since_ms: int | None = None) -> None:
        self._accounts, self._prefix = accounts, f"{accounts.equipment}." if accounts.equipment else ""
        self._prefix += "" if since_ms is None else f"since {since_ms} "

    def since(self, since_ms: int) -> "TallyKeys":
        return TallyKeys(self._accounts, since_ms)

    def of_values(self, match: CoincidentHours) -> list[str]:
        return [self.of(match, place) for place in range(len(match))] if match[1:] else [self._stem(match)]

    def of(self, match: CoincidentHours, part: int | str) -> str:
        return f"{self._stem(match)}:{part}"

    def _stem(self, match: CoincidentHours) -> str:
        return self._prefix + "/".join(_STORED_AS.get(plain, plain) for plain in map(self._accounts.plainly, match))
