"""An answer as text for a terminal: its figures and tables, without the series that are there to be drawn."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from dgmon.analysis.research.curves import Duration, Profiles, Scatter
from dgmon.analysis.research.results import Estimate, Ratio
from dgmon.core.errors import printable

_FOR_CHARTS = ("lags", "average_day_kw", "peak_day_kw")
_COLUMNS = {
    "PeriodLoad": "period hours energy_kwh peak_kw peak_at load_factor on_peak.energy_kwh off_peak.energy_kwh",
    "Saving": "period coverage without_generator.peak_kw with_generator.peak_kw peak_saved_kw on_peak_saved_kw",
    "GroupSite": "rank.hours peak_kw load_factor share_of_group_peak share_of_system_peak rank.load_factor.percentile",
    "Band": "from_pct to_pct hours energy_kwh power_to_heat electrical_efficiency_pct chp_efficiency_pct",
    "Yield": "period hours energy_kwh yield_kwh_per_kw irradiation_kwh_m2 performance_ratio",
    "MonthFraction": "period hours value",
    "Comparison": "start end channel billed logged difference_pct coverage verdict",
}


def describe(answer: BaseModel, indent: str = "") -> Iterator[str]:
    fields = {name: value for name, value in answer if _is_shown(name, value)}
    notes, lacks = fields.pop("notes", []), fields.pop("lacks", {})
    plain = {name: text for name, value in fields.items() if (text := as_cell(value)) is not None}
    width = max(map(len, plain), default=0)
    yield from (f"{indent}{name:{width}}  {text}" for name, text in plain.items())
    for name, value in fields.items():
        if name not in plain:
            yield from ("", f"{indent}{name}:")
            yield from describe(value, indent + "  ") if isinstance(value, BaseModel) else _table(value, indent + "  ")
    if notes or lacks:
        yield ""
    yield from (f"no {name}: {printable(why)}" for name, why in lacks.items())
    yield from (f"note: {printable(note)}" for note in notes)


def _is_shown(name: str, value: Any) -> bool:
    is_empty = value is None or value is False or value in ([], {})
    return not (is_empty or name in _FOR_CHARTS or isinstance(value, Duration | Profiles | Scatter))


def as_cell(value: Any) -> str | None:
    """Give a figure as text, or None for what takes more than a line."""
    match value:
        case None:
            return "-"
        case bool() | str():
            return printable(str(value))
        case int():
            return f"{value:,}"
        case float():
            return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        case [str(), *_]:
            return ", ".join(value)
        case Ratio() if type(value) is Ratio:
            return f"{as_cell(value.value)} over {value.hours:,} h"
        case Estimate():
            more = [f"{name} {as_cell(other)}" for name, other in value if name not in Estimate.model_fields]
            return ", ".join([f"{as_cell(value.value)} ({as_cell(value.low)} to {as_cell(value.high)})", *more])
    return None


def _table(rows: Mapping[str, Any] | list[BaseModel], indent: str) -> Iterator[str]:
    items = list(rows.values()) if isinstance(rows, Mapping) else rows
    columns: dict[str, list[Any]] = {"site": list(rows)} if isinstance(rows, Mapping) else {}
    if isinstance(items[0], str):
        yield from (f"{indent}{site}: {as_cell(why)}" for site, why in zip(columns["site"], items, strict=True))
        return
    kind = type(items[0])
    for path in _COLUMNS.get(kind.__name__, "").split() or kind.model_fields:
        cells = [_field_at(item, path) for item in items]
        if any(cell is not None for cell in cells):
            columns[path] = cells
    texts = [[name, *(str(as_cell(cell)) for cell in cells)] for name, cells in columns.items()]
    yield from (indent + line for line in aligned_columns(list(zip(*texts, strict=True))))


def aligned_columns(rows: Sequence[Sequence[str]], labelled: bool = False) -> Iterator[str]:
    """Give the lines of a table whose cells stand to the right, but for a first column of labels."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = enumerate(zip(row, widths, strict=True))
        yield "  ".join(
            cell.ljust(width) if labelled and not index else cell.rjust(width) for index, (cell, width) in cells
        )


def _field_at(item: Any, path: str) -> Any:
    for name in path.split("."):
        item = item and getattr(item, name)
    return item.value if isinstance(item, Ratio) else item
