"""A draft as YAML, with a comment beside each setting."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import yaml

from dgmon.core import limits
from dgmon.core.catalogue import bare_name
from dgmon.core.errors import counted, printable
from dgmon.hourly.onboarding.channels import ChannelDraft, owned_by
from dgmon.hourly.onboarding.equipment import UnitDraft
from dgmon.hourly.onboarding.guesses import Guess
from dgmon.hourly.onboarding.points import PointDraft
from dgmon.hourly.onboarding.sources import SourceDraft

_Settings = Mapping[str, Guess[Any]]
_WIDTH = 118
_CHOICES = {
    "day_first": "true or false",
    "decimal": '"." or ","',
    "constants": "{steam_btu_per_lb: 1000}",
    "currency": "EUR",
}
_INTRODUCTION = """\
# Drafted from sample files. Check each GUESS against the hours: dgmon process --site THIS.yaml FILE...
# Ranges hold for one interval and come from the data, so replace them by what the equipment can do.
"""
_HEATING_VALUES = {
    "lhv": (600, "Btu per cubic foot"),
    "lhv_gal": (129000, "Btu per gallon"),
    "lhv_kwh_per_m3": (6, "kWh per cubic metre"),
    "lhv_kwh_per_nm3": (6, "kWh per normal cubic metre"),
    "lhv_kwh_per_l": (10, "kWh per litre"),
}
_CONCLUSION = """
# Checks that compare channels find faults that ranges cannot:
# checks:
#   - {{name: output without fuel, when: generator_kwh > 1 and {fuel} <= 0, flag: [{fuel}]}}
"""


def point_settings(point: PointDraft, interval_minutes: int) -> dict[str, Any]:
    """Return a point's part of the site file."""
    settings: dict[str, Any] = {"column": point.columns if len(point.columns) > 1 else point.columns[0]}
    settings["kind"] = point.kind.kind
    settings |= {"scale": point.scale.value} if point.scale.value else {}
    settings |= {"hold_zero_minutes": point.hold_zero_minutes} if point.hold_zero_minutes else {}
    if point.kind.kind == "counter":
        settings |= {"resets": True} if point.kind.resets else {}
        settings |= {"signed": True} if point.kind.signed else {}
        settings |= {"rollover": point.kind.rollover} if point.kind.rollover else {}
        settings["bridge_minutes"] = min(max(60, 2 * interval_minutes, 2 * point.step_minutes), limits.REACH_MINUTES)
    return settings | point.series.settings


def channel_settings(channel: ChannelDraft) -> dict[str, Any]:
    """Return a channel's part of the site file."""
    settings = {
        "value": channel.formula.value,
        "range": channel.range.value,
        "unit": channel.unit,
        "hourly": channel.hourly,
    }
    return {key: value for key, value in settings.items() if value is not None}


def as_yaml(
    top: _Settings,
    sources: Sequence[SourceDraft],
    units: Sequence[UnitDraft],
    channels: Mapping[str, ChannelDraft],
    heating_values_wanted: Sequence[str],
) -> tuple[str, int]:
    """Return the draft's text, and the number of settings in it that are marked GUESS."""
    lines = [*_settings(top, ""), "", "sources:"]
    guesses = [*top.values(), *_channels(channels).values()]
    for source in sources:
        lines += _source(source)
        guesses += [*source.settings.values(), *source.time.values(), *_points(source).values()]
    lines += ["", "equipment:"] if units else []
    for unit in units:
        lines += [
            f"  {unit.name}:",
            *_settings(unit.settings, "    "),
            *_section(owned_by(unit.name, channels), "    "),
        ]
        guesses += unit.settings.values()
    lines += ["", *_section(owned_by(None, channels), "")]
    text = _INTRODUCTION + "\n".join(lines).rstrip() + "\n"
    if heating_values_wanted:
        in_units = " and ".join(_HEATING_VALUES[key][1] for key in heating_values_wanted)
        example = _spelled({key: _HEATING_VALUES[key][0] for key in heating_values_wanted})
        text += f"\n# Efficiencies need the fuel's heating value, in {in_units}:\n# fuel: {example}\n"
    if fuel := next((name for name in map(bare_name, channels) if name.startswith("generator_fuel")), None):
        text += _CONCLUSION.format(fuel=fuel)
    return text, sum(guess.value is not None and not guess.is_sure for guess in guesses)


def _section(channels: Mapping[str, ChannelDraft], indent: str) -> list[str]:
    return [f"{indent}channels:", *_settings(_channels(channels), f"{indent}  ")] if channels else []


def _points(source: SourceDraft) -> _Settings:
    guesses = {}
    for point in source.points:
        guess = point.kind.as_guess(point_settings(point, source.interval_minutes))
        is_held = point.hold_zero_minutes is not None
        guesses[point.name] = replace(guess, why=f"{guess.why}, and it is silent after a zero") if is_held else guess
    return guesses


def _channels(channels: Mapping[str, ChannelDraft]) -> _Settings:
    guesses = {}
    for name, channel in channels.items():
        formula = channel.formula
        why = formula.why if channel.range.value else f"{formula.why}; {channel.range.why}"
        guesses[name] = Guess(channel_settings(channel), formula.basis, why, doubts=formula.doubts)
    return guesses


def _source(source: SourceDraft) -> Iterator[str]:
    more = f" and {counted(len(source.tables) - 1, 'other')}" if len(source.tables) > 1 else ""
    yield f"  {_spelled(source.name)}:  # from {printable(source.tables[0].member.names[-1][:100])}{more}"
    yield from _settings(source.settings, "    ")
    yield "    time:"
    yield from _settings(source.time, "      ")
    yield "    points:"
    yield from _settings(_points(source), "      ")
    if labels := [
        label[:60] for label in (*source.left_out, *(column.series.label for column in source.spare)) if label
    ]:
        listed = ", ".join(labels[:100]) + (f" and {len(labels) - 100:,} more" if len(labels) > 100 else "")
        yield from _comment(f"Left out: {listed}", "      ")


def _settings(settings: _Settings, indent: str) -> Iterator[str]:
    for key, guess in settings.items():
        if guess.is_open:
            yield from _comment(f"TO DO: {guess.why}", indent)
        if guess.value is None:
            yield from [f"{indent}# {key}: {_CHOICES[key]}"] if guess.is_open else []
            continue
        line = f"{indent}{_spelled(key)}: {_spelled(guess.value)}"
        reasons = "; ".join(
            filter(None, ["it may be the wrong way round" if guess.is_open else guess.why, *map(str, guess.doubts)])
        )
        remark = printable(guess.why if guess.is_sure else f"GUESS: {reasons}")
        if remark and len(line) + len(remark) + 4 > _WIDTH:
            yield from (*_comment(remark, indent), line)
        else:
            yield f"{line}  # {remark}" if remark else line


def _comment(text: str, indent: str) -> list[str]:
    return textwrap.wrap(printable(text), _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")


def _spelled(value: object) -> str:
    match value:
        case dict():
            return "{" + ", ".join(f"{key}: {_spelled(inner)}" for key, inner in value.items()) + "}"
        case list() | tuple():
            return f"[{', '.join(map(_spelled, value))}]"
        case bool():
            return str(value).lower()
        case int() | float():
            return f"{value + 0:.15g}"
    text = str(value)
    is_plain = re.fullmatch(r"[A-Za-z(]([\w ()*+./-]*[\w)])?", text, re.ASCII)
    if is_plain and text.lower() not in ("true", "false", "null", "yes", "no", "on", "off"):
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10**9).strip()
