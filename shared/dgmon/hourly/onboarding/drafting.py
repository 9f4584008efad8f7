"""Logger files to a draft site file, which is then tried on those same files."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import JsonValue

from dgmon.core import limits
from dgmon.core.errors import DgmonError, UnreadableFileError, counted, printable, quoted
from dgmon.core.hours import SIMULATED
from dgmon.core.models import Model
from dgmon.hourly.method.calculation import Result, calculate
from dgmon.hourly.onboarding import timing, writing
from dgmon.hourly.onboarding.channels import ChannelDraft, draft_channels
from dgmon.hourly.onboarding.guesses import Answers, DraftDoubt, Given, Guess, refusal
from dgmon.hourly.onboarding.plant import Plant
from dgmon.hourly.onboarding.points import slug
from dgmon.hourly.onboarding.questions import DraftQuestion, questions_of
from dgmon.hourly.onboarding.ranges import draft_ranges
from dgmon.hourly.onboarding.sources import SourceDraft, clock_shown, draft_source, is_open, known
from dgmon.hourly.onboarding.survey import Survey, survey
from dgmon.hourly.reading.containers import unpack
from dgmon.hourly.reading.lines import folded
from dgmon.hourly.reading.table import read_table
from dgmon.hourly.site.loading import load_document
from dgmon.hourly.site.model import Channel, Site
from dgmon.hourly.site.plan import Plan

_BYTES_OF_A_KIND = 16 * limits.MB
_TABLES_OF_A_KIND = 40
_WARNINGS_SHOWN = 12
_OR_OTHER_ZONES = DraftDoubt(code="other-zone", message="so do those of other zones")


class SpareColumn(Model):
    column: str
    key: str
    """An answer to this brings it into the draft."""


class SiteDraft(Model):
    text: str
    """The site file, as YAML with a comment beside each guess."""
    guess_count: int
    """How many settings in `text` are marked GUESS."""
    settings: dict[str, JsonValue]
    """The site file, as data."""
    questions: list[DraftQuestion]
    spare_columns: list[SpareColumn]
    """Those left out to keep the draft short, or because they measure `nothing`."""
    warnings: list[str]
    """Files that could not be used, and what reading the others with this draft reported."""


def draft_site(files: Iterable[tuple[str, bytes]], given: Given, now_ms: int) -> SiteDraft:
    """Draft a site file from logger files, each a name and its bytes. Raises DgmonError if none can be read."""
    _check(given)
    warnings: list[str] = []
    answers = Answers(given.answers)
    top_answers, plant = answers.settings("", Site), Plant(answers)
    groups = _surveyed(files, given, warnings)

    def drafted(zone: str) -> list[SourceDraft]:
        sources = []
        taken: set[str] = set()
        for name, group in _source_names(groups).items():
            try:
                sources.append(draft_source(name, group, zone, given, answers, taken, now_ms))
            except UnreadableFileError as error:
                warnings.append(str(error))
        return sources

    top = _top(groups, top_answers) if groups else {}
    if not top or not (sources := drafted(top["timezone"].value)):
        raise DgmonError("\n".join(warnings[:_WARNINGS_SHOWN]) or "the files are empty")
    if top["timezone"].basis == "default" and (zone := _zone_by_changes(sources, now_ms)):
        top["timezone"] = zone
        sources = drafted(zone.value)
    channels = draft_channels(sources)
    plant.learn_from(channels)
    result = _try_out(top, sources, channels, now_ms, warnings)
    draft_ranges(channels, result, plant.rated_kw, warnings)
    for name, channel in channels.items():
        channel.range = answers.settings(f"channels.{name}.", Channel).get("range", channel.range)
    warnings += [f"{printable(key[:200])}: the draft has no such channel now" for key in answers.unused()]
    text, guess_count = writing.as_yaml(top | plant.settings(), sources, channels)
    return SiteDraft(
        text=text,
        guess_count=guess_count,
        settings=load_document(text.encode(), _valid, "", "the draft"),
        questions=[*questions_of(top, sources, channels, answers.asked), *plant.questions(channels)],
        spare_columns=[
            SpareColumn(column=point.series.label, key=f"{point.key}measures")
            for source in sources
            for point in source.spare
        ],
        warnings=list(dict.fromkeys(warnings))[:_WARNINGS_SHOWN],
    )


def _valid(settings: dict[str, Any]) -> dict[str, Any]:
    Plan(Site.model_validate(settings))
    return settings


def _check(given: Given) -> None:
    if given.time_format is not None and not ("%" in given.time_format and len(given.time_format) < 100):
        raise refusal("time_format", f'{quoted(given.time_format)} is no strftime pattern, such as "%d/%m/%Y %H:%M"')
    try:
        b"0,00".decode(given.encoding or "utf-8", "replace")
    except (LookupError, ValueError):
        raise refusal("encoding", f"no encoding {quoted(given.encoding)}. Use a name such as shift_jis.") from None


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
                if (
                    len(group) < _TABLES_OF_A_KIND
                    and sum(len(other.member.content) for other in group) < _BYTES_OF_A_KIND
                ):
                    group.append(table)
                elif table.header == group[0].header and table.header[-1].encode() in first_line:
                    full.add(first_line)
        except UnreadableFileError as error:
            warnings.append(f"{printable(name)}: {error}")
    return groups


def _are_alike(first: Survey, other: Survey) -> bool:
    stamps = [[folded(str(table.reference(place))) for place in table.stamps.places] for table in (first, other)]
    ours, theirs = ({folded(str(table.reference(place))) for place in table.numeric} for table in (first, other))
    if first.width != other.width and not (any(first.header) and any(other.header)):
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


def _top(groups: list[list[Survey]], top_answers: dict[str, Guess[Any]]) -> dict[str, Guess[Any]]:
    site_id = Guess(_stem(max(groups, key=len)) or "new-site", "file-name", "from a file's name")
    if "name" in top_answers and (short := slug(top_answers["name"].value, "-")):
        site_id = Guess(short, "derived", "from the name")
    site_id = top_answers.get("id") or site_id
    is_simulated = any(SIMULATED in map(folded, table.header) for group in groups for table in group)
    return {
        "id": site_id,
        "name": top_answers.get("name")
        or Guess(site_id.value.replace("-", " ").strip().capitalize(), "derived", "from the id"),
        "timezone": top_answers.get("timezone") or timing.zone_of([group[0] for group in groups]),
        "synthetic": Guess(is_simulated or None, "header", "the hours are simulated", is_sure=True),
        "stage": Guess("staging", "default", "hidden from the public until this says production", is_sure=True),
        "quality": Guess(
            {"policy": "strict"}, "default", "or {policy: threshold, share: 0.75}, to bear short gaps", is_sure=True
        ),
    }


def _zone_by_changes(sources: Sequence[SourceDraft], now_ms: int) -> Guess[str] | None:
    for zone in ("America/New_York", "Europe/Berlin", "Europe/London", "Australia/Sydney"):
        if any((clock := clock_shown(source, zone, now_ms)) and clock.value == "local" for source in sources):
            return Guess(zone, "data", "the stamps change on the day that its clocks do", doubts=(_OR_OTHER_ZONES,))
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
