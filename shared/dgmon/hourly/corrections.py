"""Corrections as users write them, to the API or in a file."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field, ValidationError, model_validator

from dgmon.core import limits
from dgmon.core.catalogue import equipment_of
from dgmon.core.corrections import Action, Correction, correction_from
from dgmon.core.errors import Fault, InvalidInputError, counted, nearest, quoted
from dgmon.core.text import to_utf8
from dgmon.core.time_parsing import TimeText, instant_ms, on_grid
from dgmon.core.timezones import DAY_MS, MINUTE_MS, Span, now_ms
from dgmon.hourly.site.fields import Number, Reason, Section, Text, fault
from dgmon.hourly.site.loading import dotted, explain
from dgmon.hourly.site.measures import in_words, value_text
from dgmon.hourly.site.plan import Plan

_GIVEN_VALUE_DAYS = 366
_Bounded = Annotated[Number, Field(ge=-1e15, le=1e15)]
_FAULTS_SHOWN = 20
_SHAPE = "expected what GET …/corrections answers, or a JSON list of the bodies that POST …/corrections takes"
_NO_SPACE = re.compile(r"\S")


class CorrectionDraft(Section):
    action: Action
    """`change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`, 1.
    `recalibrate` scales or offsets before the checks, and keeps the other corrections."""
    channel: str
    start: TimeText
    end: TimeText
    value: _Bounded | None = None
    """For `change`: the value of each interval, not of the hour."""
    scale: _Bounded | None = None
    offset: _Bounded | None = None
    """For `recalibrate`, or `change` without `value`: each interval's value becomes value × scale + offset."""
    reason: Reason | None = None
    author: Text | None = None
    """A person's name, where a token is shared."""

    @model_validator(mode="after")
    def _numbers_fit_action(self) -> Self:
        given = [name for name in ("value", "scale", "offset") if getattr(self, name) is not None]
        if self.action != "change" and self.value is not None:
            raise fault("only change takes a value", "value")
        if self.action not in ("change", "recalibrate") and given:
            raise fault(f"only change and recalibrate take {given[0]}", given[0])
        if self.action == "recalibrate" and not given:
            raise fault("recalibrate needs a scale or an offset", "scale")
        if self.action == "change" and (not given or (self.value is not None and len(given) > 1)):
            raise fault("change needs either a value, or a scale or an offset", "value")
        return self

    def stored(self, plan: Plan) -> dict[str, Any]:
        """Checks it against the site, and gives its body in the journal, with times on the channel's intervals."""
        if self.channel not in plan.channels:
            inputs = plan.outputs[self.channel].calculated_from if self.channel in plan.outputs else ()
            why = f"{self.channel} is calculated by the hour. Correct {' or '.join(inputs)}."
            unknown = f"no channel {quoted(self.channel)}.{nearest(self.channel, plan.channels)}"
            raise _invalid("channel", why if inputs else unknown)
        step_ms = plan.outputs[self.channel].interval_minutes * MINUTE_MS
        start_ms, end_ms = (on_grid(instant_ms(text, plan.zone), step_ms, plan.zone) for text in (self.start, self.end))
        if end_ms <= start_ms:
            raise _invalid("end", f"no {step_ms // MINUTE_MS}-minute interval starts from start up to end")
        # A given value makes data where there was none, so a slip in the year must not pass.
        if self.value is not None:
            earliest = min(source.time.earliest for source in plan.site.sources.values())
            if plan.zone.day(start_ms) < earliest:
                raise _invalid("start", f"a value cannot be given before {earliest}")
            if end_ms > now_ms() + DAY_MS or end_ms - start_ms > _GIVEN_VALUE_DAYS * DAY_MS:
                raise _invalid(
                    "end", f"a value can be given for {_GIVEN_VALUE_DAYS} days at most, none of them to come"
                )
        fields = self.model_dump(exclude={"start", "end", "reason"}, exclude_none=True)
        return fields | {"start_ms": start_ms, "end_ms": end_ms}


def warnings_about(correction: Correction, in_force: Sequence[Correction], plan: Plan) -> Iterator[str]:
    """Says what a correction does that may not be meant."""
    if correction.value is not None and (ranges := plan.ranges.get(correction.channel)):
        for low, high in filter(None, dict.fromkeys(ranges.between(correction.start_ms, correction.end_ms))):
            if not low <= correction.value <= high:
                output = plan.outputs[correction.channel]
                value = value_text(correction.value, correction.channel, plan)
                bounds = " to ".join(value_text(bound, correction.channel, plan, ".10g") for bound in (low, high))
                yield (
                    f"{value} is outside {in_words(correction.channel, plan.site)}'s range of {bounds}, "
                    f"and will count at level 3. The value is for each {output.interval_minutes}-minute interval."
                )
    span = Span(correction.start_ms, correction.end_ms)
    if correction.channel in plan.channels and span.within(plan.service(correction.channel)) != span:
        yield f"It changes nothing while {equipment_of(correction.channel)} is out of service, as it is in this span."
    if correction.channel in plan.sums:
        yield (
            f"{correction.channel} is the sum of the units. Their own figures, and any payment or efficiency that "
            "rests on those, stay as they are. To correct a unit's meter, name its channel."
        )
    if correction.scale is not None and correction.scale <= 0:
        effect = "reverses the sign of" if correction.scale else "wipes out"
        yield f"A scale of {correction.scale:g} {effect} every value. For a meter that reads 4 % low, it is about 1.04."
    if correction.action == "change" and correction.value is None:
        yield (
            "change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier "
            "corrections. To correct a meter's reading and keep both, use the action recalibrate."
        )
    if earlier := correction.compounds(in_force):
        yield f"This applies on top of {counted(len(earlier), 'earlier recalibration')} where they overlap."


@dataclass(frozen=True)
class GivenCorrections:
    in_force: list[Correction]
    """Oldest first."""
    warnings: list[Fault]


def read_corrections(content: bytes, plan: Plan, origin: str = "") -> GivenCorrections:
    """Reads a JSON list of drafts, or the pages of a site's corrections one after another."""
    try:
        return given_corrections(_entries(_documents(content)), plan)
    except InvalidInputError as error:
        raise InvalidInputError(error.faults, origin) from None


def given_corrections(entries: Sequence[Any], plan: Plan) -> GivenCorrections:
    """Checks drafts, which come oldest first, or else corrections as a stack lists them, with their history."""
    listed = [isinstance(entry, dict) and "correction_id" in entry for entry in entries]
    if any(listed) and not all(listed):
        message = "drafts and a stack's corrections cannot be mixed, since their order would be a guess"
        raise _invalid(dotted((listed.index(not listed[0]),)), message)
    given, faults = GivenCorrections([], []), list[Fault]()
    for at, entry in _still_in_force(entries) if any(listed) else enumerate(entries):
        try:
            correction = _as_listed(entry, plan) if listed[at] else _as_drafted(entry, str(at), plan)
        except ValidationError as error:
            faults += (Fault(dotted((at, *place)), message) for place, message in map(explain, error.errors()))
        except InvalidInputError as error:
            faults += (Fault(dotted((at, found.field)), found.message) for found in error.faults)
        else:
            # A stack's corrections got their warnings when they were made. It ignores those of a removed channel.
            warnings = [] if listed[at] else list(warnings_about(correction, given.in_force, plan))
            if correction.channel not in plan.channels:
                warnings = [f"the site has no channel {quoted(correction.channel)}, so this changes nothing"]
            given.warnings.extend(Fault(dotted((at,)), text) for text in warnings)
            given.in_force.append(correction)
    if faults:
        raise InvalidInputError(faults[:_FAULTS_SHOWN])
    return given


def _as_drafted(entry: Any, correction_id: str, plan: Plan) -> Correction:
    return correction_from(correction_id, CorrectionDraft.model_validate(entry).stored(plan))


def _as_listed(entry: dict[str, Any], plan: Plan) -> Correction:
    """A stack's correction is not checked against the site's settings, which may have changed since it was made."""
    draft = CorrectionDraft.model_validate({key: entry[key] for key in CorrectionDraft.model_fields if key in entry})
    span = {"start_ms": instant_ms(draft.start, plan.zone), "end_ms": instant_ms(draft.end, plan.zone)}
    if span["end_ms"] <= span["start_ms"]:
        raise _invalid("end", "it must lie after start")
    return correction_from(str(entry["correction_id"]), draft.model_dump() | span)


def _still_in_force(entries: Sequence[dict[str, Any]]) -> list[tuple[int, dict[str, Any]]]:
    """Gives them oldest first, each once, with its place. A correction made during paging repeats one across pages."""
    once = list({str(entry["correction_id"]): (at, entry) for at, entry in enumerate(entries)}.values())
    is_oldest_first = str(entries[0].get("at")) < str(entries[-1].get("at"))
    return [
        (at, entry)
        for at, entry in (once if is_oldest_first else reversed(once))
        if not (entry.get("undone_at") or entry.get("withdrawal_id"))
    ]


def _entries(documents: list[Any]) -> list[Any]:
    match documents:
        case [list() as entries]:
            return entries
        case [{"action": _}, *_]:
            return documents
    if not documents or not all(
        isinstance(page, dict) and isinstance(page.get("corrections"), list) for page in documents
    ):
        raise _invalid("", _SHAPE)
    if following := documents[-1].get("next"):
        raise _invalid("next", f"older corrections are missing. Append the answer of {quoted(following)} to the file.")
    return [entry for page in documents for entry in page["corrections"]]


def _documents(content: bytes) -> list[Any]:
    if len(content) > limits.CORRECTIONS_BYTES:
        raise _invalid("", f"the file may have {limits.CORRECTIONS_BYTES // limits.MB} MB at most")
    text, decoder, documents, at = to_utf8(content)[0].decode(), json.JSONDecoder(), [], 0
    try:
        while following := _NO_SPACE.search(text, at):
            document, at = decoder.raw_decode(text, following.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        raise InvalidInputError([Fault("", f"not valid JSON: {error.msg}", error.lineno)]) from None
    except (ValueError, RecursionError):
        raise _invalid("", "the JSON is nested too deeply, or holds a number that is too long") from None
    return documents


def _invalid(field: str, message: str) -> InvalidInputError:
    return InvalidInputError([Fault(field, message)])
