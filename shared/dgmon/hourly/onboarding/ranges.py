"""Drafts each channel's plausible range, from its data and the plant's rating."""

import math

import polars as pl

from dgmon.hourly.method.calculation import Result
from dgmon.hourly.onboarding.channels import ChannelDraft
from dgmon.hourly.onboarding.guesses import DraftDoubt, Guess

MARGIN = 1.5  # of a range over what is usual
_OR_EQUIPMENT = DraftDoubt(code="range-from-data", message="it should be what the equipment can do")


def draft_ranges(
    channels: dict[str, ChannelDraft], result: Result, rated_kw: float | None, warnings: list[str]
) -> None:
    for group in result.intervals:
        hours = {"generator_kw": 1, "generator_kwh": group.minutes / 60}
        for name in sorted(channels.keys() & group.findings.keys()):
            if found := range_of(name, group.frame[name]):
                channels[name].range = Guess(found, "data", "from the data", doubts=(_OR_EQUIPMENT,))
            if not rated_kw or name not in hours:
                continue
            # A sample from a dull week must not make full output implausible.
            (low, high), rated = found or (0, 0), rounded_up(MARGIN * rated_kw * hours[name])
            if rated >= high:
                channels[name].range = Guess((low, rated), "derived", "from the rating")
            if high and not 0.02 < high / rated < 2:
                peak_kw = float(f"{high / MARGIN / hours[name]:.2g}")
                warnings.append(
                    f"the generator peaks at about {peak_kw:,.10g} kW, but the plant is rated at {rated_kw:,g} kW. "
                    "Check the unit and the kind of its column."
                )


def range_of(name: str, values: pl.Series) -> tuple[float, float] | None:
    """Return a range half as wide again as the data without its rare spikes, or None if the data shows no size."""
    if name == "ambient_f":
        return -40, 130
    if name == "relative_humidity_pct":
        return 0, 100
    sizes = values.filter(values != 0).abs().sort()
    if sizes.is_empty():
        return None
    spike = 2 if len(sizes) >= 100 else 10  # among a few values, the largest is rare without being a fault
    ordinary = values.filter(values.abs() <= spike * sizes[(len(sizes) - 1) * 99 // 100]).sort()
    low, high = min(ordinary[0], 0), max(ordinary[-1], 0)
    return -rounded_up(-MARGIN * low), rounded_up(MARGIN * high)


def rounded_up(size: float) -> float:
    """Round up to two digits."""
    if size < 1e-9:
        return 0
    step = 10.0 ** (math.floor(math.log10(size)) - 1)
    return float(f"{math.ceil(size / step) * step:.3g}")
