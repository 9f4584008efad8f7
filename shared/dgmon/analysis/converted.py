"""The answers about totals and performance, in the unit system that a program asks for."""

from typing import TypeVar

from dgmon.analysis.questions import Performance
from dgmon.analysis.totals.answer import GapRow, MissingRow, ReadingsRow, TotalRow, TotalsAnswer
from dgmon.analysis.totals.channel_totals import ORIGINS
from dgmon.core.unit_systems import SystemName, UnitSystem
from dgmon.hourly.site.measures import ServedChannels
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.sections import Displaced

_Row = TypeVar("_Row", TotalRow, GapRow, MissingRow, ReadingsRow)
#: A counter's readings are not among them: they stay as the meter shows them.
_AMOUNTS = {*ORIGINS, "total", "low", "high", "apportioned", "amount"}


def converted_totals(answer: TotalsAnswer, served: ServedChannels) -> TotalsAnswer:
    measures = {name: served.measure(name) for name in answer.units}

    def converted(row: _Row) -> _Row:
        if not (measure := measures[row.channel]).converts:
            return row
        changed = {name: measure.served(value) for name, value in row if name in _AMOUNTS}
        terms: dict[str, str] = (
            {"only_in": served.renamed_in(row.only_in)} if isinstance(row, GapRow) and row.only_in else {}
        )
        return row.model_copy(update={**changed, **terms, "channel": served.name(row.channel)})

    lists = {name: list(map(converted, getattr(answer, name))) for name in ("rows", "readings", "gaps", "missing")}
    warnings = list(map(served.renamed_in, answer.warnings))
    return answer.model_copy(update={**lists, "units": served.units(answer.units), "warnings": warnings})


def converted_performance(answer: Performance, site: Site, system: SystemName) -> Performance:
    """The displaced factors go under the site file's metric keys."""
    units = UnitSystem(system, site.currency)
    figures = {
        units.renamed(name, figure.unit): figure.converted(units.measure(figure.unit))
        for name, figure in answer.figures.items()
    }
    displaced = dict(answer.displaced)
    for name, key in Displaced.metric_keys().items() if units.is_metric else ():
        stored = displaced.pop(key.in_place_of)
        displaced[name] = stored and round(key.from_stored(stored), 6)
    return answer.model_copy(update={"figures": figures, "displaced": displaced})
