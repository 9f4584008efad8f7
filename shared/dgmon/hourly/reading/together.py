"""What no one file can tell, and files that are given together do."""

from collections.abc import Sequence
from datetime import date, timedelta

from dgmon.core.errors import quoted
from dgmon.hourly.reading.cell_units import is_same_unit
from dgmon.hourly.reading.notes import Clues


def refusals(files: Sequence[Sequence[Clues]]) -> dict[int, str]:
    """Return why files were misread, by their place. Each file has the clues of its tables."""
    return _for_year_first(files) | _for_units(files)


def _for_year_first(files: Sequence[Sequence[Clues]]) -> dict[int, str]:
    found = [(place, clues.short_dates) for place, file in enumerate(files) for clues in file if clues.short_dates]
    causes = {}
    for setting in {dates.setting for _, dates in found}:
        alike = [(place, dates) for place, dates in found if dates.setting == setting]
        as_read = {day for _, dates in alike if dates.as_read != dates.year_first for day in dates.as_read}
        if _days_in_a_row({day for _, dates in alike for day in dates.year_first}) <= _days_in_a_row(as_read):
            continue
        for place, dates in alike:
            if dates.as_read != dates.year_first:
                causes[place] = (
                    f"{quoted(dates.example)} has its year first, as the files given with it show: their days follow "
                    f"one another only when read so. Set {setting}.format to {quoted(dates.pattern)}."
                )
    return causes


def _days_in_a_row(days: set[date]) -> int:
    return sum(day + timedelta(days=1) in days for day in days)


def _for_units(files: Sequence[Sequence[Clues]]) -> dict[int, str]:
    found = [(place, *item) for place, file in enumerate(files) for clues in file for item in clues.units.items()]
    units: dict[str, set[str]] = {}
    for _, setting, unit in found:
        units.setdefault(setting, set()).add(unit)
    return {
        place: f"its unit is {quoted(unit)}, and that of a file given with it is {quoted(other)}. "
        f"Set {setting}.unit to the one that the point's formulas expect."
        for place, setting, unit in found
        for other in sorted(units[setting])
        if other != unit and not is_same_unit(unit, other)
    }
