"""Logger files to a draft site file, which is then tried on those same files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dgmon.core import limits
from dgmon.core.errors import DgmonError, UnreadableFileError, counted, nearest, printable, quoted
from dgmon.core.timezones import zone_names
from dgmon.hourly.method.calculation import Result, calculate
from dgmon.hourly.onboarding import timing, writing
from dgmon.hourly.onboarding.channels import ChannelDraft, draft_channels, range_of
from dgmon.hourly.onboarding.guess import Given, Guess, Guessed
from dgmon.hourly.onboarding.sources import SourceDraft, clock_shown, draft_source, is_open, known, slug
from dgmon.hourly.onboarding.survey import Survey, survey
from dgmon.hourly.reading.containers import unpack
from dgmon.hourly.reading.lines import folded
from dgmon.hourly.reading.table import read_table
from dgmon.hourly.site.loading import load_site
from dgmon.hourly.site.model import SITE_ID_PATTERN, Site
from dgmon.hourly.site.plan import Plan

_BYTES_OF_A_KIND = 16 * limits.MB
_TABLES_OF_A_KIND = 40
_WARNINGS_SHOWN = 12


@dataclass(frozen=True)
class Draft:
    text: str
    guesses: list[Guessed]
    warnings: list[str]
    to_do: list[str]


def draft_site(files: Iterable[tuple[str, bytes]], given: Given, now_ms: int) -> Draft:
    """Draft a site file from logger files, each a name and its bytes. Raises DgmonError if none can be read."""
    _check(given)
    warnings: list[str] = []
    groups = _surveyed(files, given, warnings)

    def drafted(zone: str) -> list[SourceDraft]:
        sources = []
        for name, group in _source_names(groups).items():
            try:
                sources.append(draft_source(name, group, zone, given, now_ms))
            except UnreadableFileError as error:
                warnings.append(str(error))
        return sources

    top = _top(groups, given) if groups else {}
    if not top or not (sources := drafted(top["timezone"].value)):
        raise DgmonError("\n".join(warnings[:_WARNINGS_SHOWN]) or "the files are empty")
    if top["timezone"] == timing.NO_ZONE and (zone := _zone_by_changes(sources, now_ms)):
        top["timezone"] = zone
        sources = drafted(zone.value)
    channels = draft_channels(sources)
    result = _try_out(top, sources, channels, now_ms, warnings)
    for group in result.intervals:
        for name in channels.keys() & group.findings.keys():
            channels[name].range = range_of(name, group.frame[name])
    text = writing.as_yaml(top, sources, channels)
    load_site(text.encode(), "the draft")
    guesses = writing.guesses_of(top, sources, channels)
    return Draft(text, guesses, list(dict.fromkeys(warnings))[:_WARNINGS_SHOWN], list(_open_questions(top, sources)))


def _check(given: Given) -> None:
    if given.site_id is not None and not re.fullmatch(SITE_ID_PATTERN, given.site_id):
        raise DgmonError(f"--id: {quoted(given.site_id)} is not up to 63 lower-case letters, digits and hyphens")
    if given.timezone is not None and given.timezone not in zone_names():
        hint = nearest(given.timezone, zone_names()) or " Use an IANA name such as America/New_York."
        raise DgmonError(f"--timezone: no time zone {quoted(given.timezone)}.{hint}")
    if given.time_format is not None and not ("%" in given.time_format and len(given.time_format) < 100):
        raise DgmonError(f'--time-format: {quoted(given.time_format)} is no strftime pattern, such as "%d/%m/%Y %H:%M"')
    try:
        b"0,00".decode(given.encoding or "utf-8", "replace")
    except (LookupError, ValueError):
        raise DgmonError(f"--encoding: no encoding {quoted(given.encoding)}. Use a name such as shift_jis.") from None


def _surveyed(files: Iterable[tuple[str, bytes]], given: Given, warnings: list[str]) -> list[list[Survey]]:
    """The tables, by kind. A few dozen of each kind say all that more would."""
    groups: list[list[Survey]] = []
    full: set[bytes] = set()
    for name, content in files:
        try:
            for member in unpack(name, content):
                first_line = member.content[:4096].partition(b"\n")[0]
                if first_line in full or not member.content.strip():
                    continue
                try:
                    table = survey(member, given)
                except UnreadableFileError as error:
                    warnings.append(f"{printable(': '.join(member.names))}: {error}")
                    continue
                if not (group := next((group for group in groups if _are_alike(group[0], table)), [])):
                    groups.append(group)
                if len(group) < _TABLES_OF_A_KIND and sum(len(one.member.content) for one in group) < _BYTES_OF_A_KIND:
                    group.append(table)
                elif table.header == group[0].header and table.header[-1].encode() in first_line:
                    full.add(first_line)
        except UnreadableFileError as error:
            warnings.append(f"{printable(name)}: {error}")
    return groups


def _are_alike(one: Survey, other: Survey) -> bool:
    stamps = [[folded(str(table.reference(place))) for place in table.stamps.places] for table in (one, other)]
    ours, theirs = ({folded(str(table.reference(place))) for place in table.numeric} for table in (one, other))
    if one.width != other.width and not (any(one.header) and any(other.header)):
        return False
    return stamps[0] == stamps[1] and len(ours & theirs) * 2 >= min(len(ours), len(theirs))


def _stem(group: Sequence[Survey]) -> str:
    """A file's name without its folder, its date and its ending."""
    name = re.split(r"[/\\]", group[0].member.names[-1])[-1].partition(".")[0]
    return slug(re.sub(r"\d{4}[-_\d]*", " ", name), "-")


def _source_names(groups: list[list[Survey]]) -> dict[str, list[Survey]]:
    if len(groups) == 1:
        return {"logger": groups[0]}
    named: dict[str, list[Survey]] = {}
    for number, group in enumerate(groups, start=1):
        stem = _stem(group) or "logger"
        named[f"{stem}-{number}" if stem in named else stem] = group
    return named


def _top(groups: list[list[Survey]], given: Given) -> dict[str, Guess[Any]]:
    site_id = given.site_id or _stem(max(groups, key=len)) or "new-site"
    zone = Guess(given.timezone, "", True) if given.timezone else timing.zone_of([group[0] for group in groups])
    return {
        "id": Guess(site_id, "" if given.site_id else "from a file's name", is_sure=bool(given.site_id)),
        "name": Guess(site_id.replace("-", " ").strip().capitalize(), "from the id"),
        "timezone": zone,
        "stage": Guess("staging", "hidden from the public until this says production", is_sure=True),
        "quality": Guess({"policy": "strict"}, "or {policy: threshold, share: 0.75}, to bear short gaps", is_sure=True),
    }


def _zone_by_changes(sources: Sequence[SourceDraft], now_ms: int) -> Guess[str] | None:
    for zone in ("America/New_York", "Europe/Berlin", "Europe/London", "Australia/Sydney"):
        if any((clock := clock_shown(source, zone, now_ms)) and clock.value == "local" for source in sources):
            return Guess(zone, "the stamps change on the day that its clocks do, but so do those of other zones")
    return None


def _try_out(
    top: dict[str, Guess[Any]],
    sources: Sequence[SourceDraft],
    channels: dict[str, ChannelDraft],
    now_ms: int,
    warnings: list[str],
) -> Result:
    site = known(top) | {
        "sources": {source.name: _provisional(source) for source in sources},
        "channels": {name: writing.channel_settings(channel) for name, channel in channels.items()},
    }
    plan, files = Plan(Site.model_validate(site)), []
    for member in (table.member for source in sources for table in source.tables):
        name = printable(member.names[-1])
        try:
            table = read_table(member, plan, now_ms)
        except UnreadableFileError as error:
            warnings.append(f"{name}: process will refuse it: {error}")
            continue
        if table and table.records.height:
            files.append({table.understood.source: table.records})
            warnings += [f"{name}: {problem.message}" for problem in table.problems]
    result = calculate(files, plan)
    if result.replaced.height:
        warnings.append(
            f"rows with the same stamp differ in {counted(result.replaced.height, 'value')}. Check timezone and clock. "
            "If the files come from several loggers, give each a source with a files pattern."
        )
    return result


def _provisional(source: SourceDraft) -> dict[str, Any]:
    """With any answer to the questions that are left to the user."""
    return known(source.settings) | {
        "time": known(source.time) | ({"day_first": False} if is_open(source.time, "day_first") else {}),
        "points": {point.name: writing.point_settings(point, source.interval_minutes) for point in source.points},
        **({"decimal": "."} if is_open(source.settings, "decimal") else {}),
    }


def _open_questions(top: dict[str, Guess[Any]], sources: Sequence[SourceDraft]) -> Iterator[str]:
    if not top["timezone"].is_sure:
        yield f"the zone {top['timezone'].value} is a guess. Set timezone, or draft again with --timezone."
    for source in sources:
        if is_open(source.time, "day_first"):
            yield (
                f"nothing says whether the day or the month is first. Set sources.{source.name}.time.day_first, "
                "or draft again with --day-first or --month-first."
            )
        if is_open(source.settings, "decimal"):
            yield "nothing says which is the decimal mark, so ranges may be wrong. Draft again with --decimal."
