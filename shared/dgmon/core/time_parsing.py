"""Times as users write them: ISO dates or times, in the site's standard time unless they carry an offset."""

import re
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema
from pydantic_core import PydanticCustomError

from dgmon.core.errors import Fault, InvalidInputError, quoted
from dgmon.core.timezones import DAY_MS, Span, Zone, to_ms

_ISO = re.compile(
    r"(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d(?::\d\d(?::\d\d(?:\.\d+)?)?)?)([Zz]|[-+ ]\d\d(?::?\d\d)?)?)?", re.ASCII
)
FIRST_YEAR, LAST_YEAR = 1900, 2200


def _parse(text: str) -> tuple[datetime, int]:
    """The moment, and the milliseconds to add to it: a day for 24:00, which `datetime` does not take."""
    match = _ISO.fullmatch(text.strip())
    if not match:
        raise ValueError(text)
    day, time, offset = match[1], match[2] or "00", match[3] or ""
    is_24 = re.fullmatch(r"24(:00)*", time) is not None
    # In a query string, a plus that was not escaped arrives as a space.
    moment = datetime.fromisoformat(f"{day}T{'00' if is_24 else time}{offset.upper().replace(' ', '+')}")
    return moment, DAY_MS if is_24 else 0


def _checked(value: Any) -> str:
    try:
        moment, _ = _parse(value if isinstance(value, str) else "")
    except ValueError:
        message = f"{quoted(value)} is no ISO date or time, such as 2024-07-01 or 2024-07-01T13:00"
    else:
        if FIRST_YEAR <= moment.year <= LAST_YEAR:
            return str(value).strip()
        message = f"the year must lie from {FIRST_YEAR} to {LAST_YEAR}"
    raise PydanticCustomError("site", "{message}", {"message": message})


TimeText = Annotated[
    str,
    BeforeValidator(_checked),
    WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d\d-\d\d([T ].+)?$", "examples": ["2024-07-01"]}),
]


def instant_ms(text: str, zone: Zone) -> int:
    moment, extra_ms = _parse(text)
    if moment.tzinfo:
        return to_ms(moment) + extra_ms
    return zone.standard_instant_ms(to_ms(moment.replace(tzinfo=UTC)) + extra_ms)


def on_grid(instant_ms: int, step_ms: int, zone: Zone) -> int:
    """The start of the first interval or hour that starts at the instant or later."""
    return instant_ms + (zone.phase_ms - instant_ms) % step_ms


def span_between(start: str | None, end: str | None, zone: Zone, held: Span | None) -> Span | None:
    """The span that a user asked for, or None if it is empty. A missing end is that of `held`, the site's data."""
    start_ms = instant_ms(start, zone) if start else held.start_ms if held else None
    end_ms = instant_ms(end, zone) if end else held.end_ms if held else None
    if start_ms is None or end_ms is None:
        return None
    if start and end and end_ms < start_ms:
        raise InvalidInputError([Fault("end", "it lies before start")])
    return Span(start_ms, end_ms) if start_ms < end_ms else None
