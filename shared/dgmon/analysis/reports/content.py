"""Everything that a report says, ready for its template."""

from dataclasses import dataclass

from dgmon.analysis.reports import overview, tables, wording
from dgmon.analysis.reports.attention import Item, attention
from dgmon.analysis.reports.material import Material
from dgmon.analysis.reports.months import Month
from dgmon.analysis.reports.notes import Note, notes
from dgmon.analysis.reports.pictures import Picture, pictures
from dgmon.analysis.reports.statement import Revision
from dgmon.hourly.site.about import About


@dataclass(frozen=True)
class Report:
    site_id: str
    site_name: str
    plant: str
    is_synthetic: bool
    month: Month
    issued: str
    revision: Revision | None
    """None for a report that was made from local files."""
    has_data: bool
    cards: list[overview.Row]
    comparison: list[overview.Row]
    attention: list[Item]
    pictures: list[Picture]
    quality: list[tables.Quality]
    episodes: tables.Table
    has_log: bool
    log: tables.Table
    stops: tables.Table
    figure_columns: list[list[tables.FigureGroup]]
    not_stated: list[tuple[str, str]]
    instruments: tables.Table
    emissions: tables.Table
    notes: list[Note]


def compose(material: Material, revision: Revision | None = None) -> Report:
    site, rows = material.plan.site, overview.rows(material)
    return Report(
        site_id=site.id,
        site_name=site.name,
        plant=_plant(site.about),
        is_synthetic=site.synthetic,
        month=material.month,
        issued=wording.day_text(site.zone.day(material.now_ms)),
        revision=revision,
        has_data=material.has_data,
        cards=overview.cards(rows),
        comparison=list(rows.values()),
        attention=attention(material),
        pictures=pictures(material),
        quality=tables.quality(material),
        episodes=tables.episodes(material),
        has_log=bool(material.log),
        log=tables.log(material),
        stops=tables.stops(material),
        figure_columns=tables.figure_columns(material),
        not_stated=tables.not_stated(material),
        instruments=tables.instruments(material),
        emissions=tables.emissions(material),
        notes=notes(material),
    )


def _plant(about: About) -> str:
    movers = []
    for mover in about.prime_movers:
        count = f"{mover.count:,} ×" if mover.count > 1 else None
        movers.append(" ".join(filter(None, [count, mover.manufacturer, mover.model, wording.words(mover.technology)])))
    parts = [
        ", ".join(filter(None, [about.city, about.state])),
        wording.sentence(wording.listed(movers, 2)),
        f"{wording.plain(about.total_rated_kw)} kW" if about.total_rated_kw else "",
        wording.listed([wording.words(fuel) for fuel in about.fuels], 3),
    ]
    return " · ".join(wording.one_line(part, 90) for part in parts if part)
