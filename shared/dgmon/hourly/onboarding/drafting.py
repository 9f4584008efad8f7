"""Logger files to a draft site file, which is then tried on those same files."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import JsonValue

from dgmon.core.catalogue import OUTPUT
from dgmon.core.errors import DgmonError, UnreadableFileError, counted, printable, quoted
from dgmon.core.hours import SIMULATED
from dgmon.core.models import Model
from dgmon.hourly.method.calculation import Result, calculate
from dgmon.hourly.onboarding import timing, writing
from dgmon.hourly.onboarding.balance import settle_balance
from dgmon.hourly.onboarding.candidates import candidates_in
from dgmon.hourly.onboarding.channels import ChannelDraft, draft_channels, key_of, owned_by
from dgmon.hourly.onboarding.equipment import EquipmentDraft, UnitDraft
from dgmon.hourly.onboarding.file_kinds import file_kinds, stem_of
from dgmon.hourly.onboarding.guesses import Answers, DraftDoubt, Given, Guess, refusal
from dgmon.hourly.onboarding.plant import Plant
from dgmon.hourly.onboarding.points import slug
from dgmon.hourly.onboarding.questions import DraftQuestion, questions_of
from dgmon.hourly.onboarding.ranges import draft_ranges
from dgmon.hourly.onboarding.sources import SourceDraft, blank_outputs, clock_shown, draft_source, is_open, known
from dgmon.hourly.onboarding.survey import Survey
from dgmon.hourly.reading.lines import folded
from dgmon.hourly.reading.table import read_table
from dgmon.hourly.site.loading import load_document
from dgmon.hourly.site.model import Channel, Site
from dgmon.hourly.site.plan import Plan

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
    kinds = file_kinds(files, given, warnings)

    def drafted(zone: str) -> list[SourceDraft]:
        sources = []
        taken: set[str] = set()
        for name, kind in kinds.items():
            try:
                sources.append(draft_source(name, kind, zone, given, answers, taken, now_ms))
            except UnreadableFileError as error:
                warnings.append(str(error))
        return sources

    top = _top([kind.tables for kind in kinds.values()], top_answers) if kinds else {}
    if not top or not (sources := drafted(top["timezone"].value)):
        raise DgmonError("\n".join(warnings[:_WARNINGS_SHOWN]) or "the files are empty")
    if top["timezone"].basis == "default" and (zone := _zone_by_changes(sources, now_ms)):
        top["timezone"] = zone
        sources = drafted(zone.value)
    equipment = EquipmentDraft(candidates_in(sources), answers)
    of_the_balance = settle_balance(equipment)
    warnings[:0] = [*equipment.warnings(), *of_the_balance]
    if blank := [quoted(header) for source in sources for header in blank_outputs(source)]:
        warnings.insert(
            0, f"no value stands under {', '.join(blank[:5])}, so the draft lacks that output. Add a file that has one."
        )
    channels = draft_channels(sources, equipment, plant.knows_steam)
    if not (equipment.units or equipment.lone) and any(channel.unit == "unknown" for channel in channels.values()):
        warnings.insert(0, f"no column is taken for a generator's output. If one is, say that it measures {OUTPUT}.")
    for period in dict.fromkeys(filter(None, (source.period for source in sources))):
        warnings.append(f"each row is taken for a whole {period}'s amounts, which give totals and no hours")
    plant.learn_from(sources, equipment, channels, top["timezone"].value)
    warnings += plant.warnings()
    site = top | plant.settings()
    result = _try_out(site, sources, equipment.units, channels, now_ms, warnings)
    draft_ranges(channels, result, plant.ratings_kw(), warnings)
    for name, channel in channels.items():
        channel.range = answers.settings(f"{key_of(name)}.", Channel).get("range", channel.range)
    warnings += [
        f"{printable(key[:200])}: the draft has no such {'channel' if 'channels' in key else 'unit'} now"
        for key in answers.unused()
    ]
    text, guess_count = writing.as_yaml(site, sources, equipment.units, channels, plant.heating_values_wanted())
    return SiteDraft(
        text=text,
        guess_count=guess_count,
        settings=load_document(text.encode(), _valid, "", "the draft"),
        questions=[
            *questions_of(top, sources, equipment, channels, answers.asked, plant.is_metric),
            *plant.questions(),
        ],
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


def _top(groups: list[list[Survey]], top_answers: dict[str, Guess[Any]]) -> dict[str, Guess[Any]]:
    site_id = Guess(stem_of(max(groups, key=len)[0]) or "new-site", "file-name", "from a file's name")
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
    units: Sequence[UnitDraft],
    channels: dict[str, ChannelDraft],
    now_ms: int,
    warnings: list[str],
) -> Result:
    def channels_of(unit: str | None) -> dict[str, Any]:
        return {name: writing.channel_settings(channel) for name, channel in owned_by(unit, channels).items()}

    site = known(top) | {
        "sources": {source.name: _provisional(source) for source in sources},
        "equipment": {unit.name: known(unit.settings) | {"channels": channels_of(unit.name)} for unit in units},
        "channels": channels_of(None),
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
