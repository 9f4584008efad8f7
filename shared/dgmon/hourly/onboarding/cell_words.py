"""What cells say besides their numbers: a unit, on or off, the sender's doubts, or that there is no value."""

import re

import polars as pl

from dgmon.core.units import Unit
from dgmon.hourly.onboarding import header_units
from dgmon.hourly.reading.cell_units import split_off_units
from dgmon.hourly.reading.lines import bare, is_number
from dgmon.hourly.reading.points import is_state

_NUMBER = r"""^[\s'"=(]*[-+−–]?[\d.,' \u00a0\u202f’]*\d[.,]?(?:[eE][-+]?\d+)?-?[\s'")]*$"""
_DOUBTS = {
    "estimated": re.compile(r"(?i)e|est\.?|(e?stima|substitut|interpol|gesch[aä]t|ersatz|uncertain|questionable).*"),
    "bad": re.compile(r"(?i)\W*(bad|invalid|error|fault|fail|ungültig|down\b).*"),
}
STATUS_WORDS = re.compile(r"(?i)status|quality|qualit|flag|valid|estimat|(read(ing)?|data).?type|m[eé]todo")


def holds_values(cells: pl.Series) -> bool:
    """Tell whether a column holds numbers, with or without units, or a switch's states."""
    is_value = cells.str.contains(_NUMBER)
    if not is_value.all():
        after = split_off_units(cells, [])[1]
        spelled = [text for text in after.drop_nulls().unique(maintain_order=True).head(20) if header_units.named(text)]
        is_value = is_value | after.is_in(spelled).fill_null(False) | _are_states(cells)
    # A sensor that is mostly "NaN" or "M" repeats a word or two.
    return bool(is_value.any()) and cells.filter(~is_value).n_unique() <= max(3, is_value.sum() / 10)


def is_value(cell: str) -> bool:
    """Tell whether one cell looks like a value."""
    if is_number(cell) or is_state(cell):
        return True
    return bool(re.match(r"\W*\d", cell) and unit_after_numbers(pl.Series([bare(cell)])))


def _are_states(cells: pl.Series) -> pl.Series:
    words = cells.filter(~cells.str.contains(r"\d"))
    return cells.is_in([word for word, _ in _commonest(words, 20) if is_state(word)])


def is_switch(cells: pl.Series) -> bool:
    """Tell whether a column says on and off."""
    # Among measurements, OFF says only that there is none.
    measures = cells.str.contains(_NUMBER) & ~cells.str.contains(r"^\W*[01]([.,]0*)?\W*$")
    return bool(_are_states(cells).sum() * 2 > cells.count()) and not measures.any()


def unit_after_numbers(cells: pl.Series) -> Unit | None:
    """Return the commonest unit among cells such as "1.2 kW"."""
    return usual_unit(split_off_units(cells.head(20_000), [])[1])


def usual_unit(cells: pl.Series) -> Unit | None:
    """Return the commonest unit that whole cells name."""
    return next(filter(None, (header_units.named(bare(cell)) for cell, _ in _commonest(cells, 5))), None)


def commodity(columns: list[pl.Series]) -> str:
    """Return gas or water, if all of one column's cells name it."""
    named = (
        word
        for word in ("gas", "water")
        for cells in columns
        if cells.str.contains(rf"(?i)\b{word}\b").all() and cells.count()
    )
    return next(named, "")


def doubts(cells: pl.Series) -> dict[str, list[str]]:
    """Return the words in a status column that mark estimated and bad values."""
    said = [bare(cell) for cell, _ in _commonest(cells, 30)]
    found = {level: sorted(set(filter(pattern.fullmatch, said))) for level, pattern in _DOUBTS.items()}
    return {level: words for level, words in found.items() if words}


def words_for_no_value(columns: list[pl.Series]) -> list[str]:
    """Return the short words that stand among numbers more than once."""
    cells = pl.concat([cells.head(20_000).alias("cell") for cells in columns]).str.strip_chars()
    cells = cells.filter(cells.str.contains(r"^[^\d]{1,12}$") & ~_are_states(cells))
    return [word for word, count in _commonest(cells, 5) if count > 1]


def _commonest(cells: pl.Series, most: int) -> list[tuple[str, int]]:
    counts = cells.drop_nulls().alias("cell").value_counts().sort("count", "cell", descending=True)
    return [(cell, count) for cell, count in counts.head(most).rows()]
