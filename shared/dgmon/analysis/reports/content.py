"""Everything that a report says, ready for its template."""

from collections import Counter
from dataclasses import dataclass

from dgmon.analysis.reports import equipment, headlines, overview, tables, wording
from dgmon.analysis.reports.attention import Concern, attention
from dgmon.analysis.reports.chart_data import Picture, pictures
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.notes import Note, notes
from dgmon.analysis.reports.promised import Promised, promised
from dgmon.analysis.reports.revisions import Revision
from dgmon.analysis.reports.saved import Saved, saved, saved_card
from dgmon.analysis.reports.wording import TextTable
from dgmon.core.periods import Period
from dgmon.core.timezones import paper_in
from dgmon.hourly.site.about import About


@dataclass(frozen=True)
class Report:
    site_id: str
    site_name: str
    plant: str
    is_synthetic: bool
    month: Period
    currency: str
    units_note: str
    paper: str
    issued: str
    revision: Revision | None
    """None for a report that was made from local files."""
    has_data: bool
    cards: list[headlines.Card]
    saved: Saved | None
    promised: Promised | None
    whole: list[headlines.WholeRow]
    year_name: str
    has_incentive: bool
    comparison: list[overview.Row]
    units: list[equipment.UnitRow]
    attention: list[Concern]
    pictures: list[Picture]
    quality: list[tables.QualityRow]
    episodes: TextTable
    has_log: bool
    log: TextTable
    stops: TextTable
    figure_columns: list[list[tables.FigureGroup]]
    not_stated: list[tuple[str, str]]
    instruments: TextTable
    emissions: TextTable
    notes: list[Note]

    @property
    def summary(self) -> list[str]:
        """What page one and the mail say in words."""
        return [part.sentence for part in (self.saved, self.promised) if part and part.sentence]


def compose(inputs: ReportInputs, revision: Revision | None = None) -> Report:
    site, against = inputs.plan.site, promised(inputs)
    return Report(
        site_id=site.id,
        site_name=site.name,
        plant=_plant(site.about),
        is_synthetic=site.synthetic,
        month=inputs.month,
        currency=site.currency,
        paper=paper_in(site.timezone),
        units_note=wording.units_note(site.units),
        issued=wording.day_text(site.zone.day(inputs.now_ms)),
        revision=revision,
        has_data=inputs.has_data,
        cards=headlines.cards(inputs, saved_card(inputs), against and against.card),
        saved=saved(inputs),
        promised=against,
        whole=list(headlines.whole_rows(inputs)),
        year_name=headlines.year_name(inputs),
        has_incentive=bool(site.incentive.payments_usd),
        comparison=list(overview.rows(inputs).values()),
        units=equipment.unit_rows(inputs),
        attention=attention(inputs),
        pictures=pictures(inputs),
        quality=tables.quality(inputs),
        episodes=tables.episodes(inputs),
        has_log=bool(inputs.log),
        log=tables.log(inputs),
        stops=tables.stops(inputs),
        figure_columns=tables.figure_columns(inputs.figures, site.units),
        not_stated=tables.not_stated(inputs),
        instruments=tables.instruments(inputs),
        emissions=tables.emissions(inputs),
        notes=notes(inputs),
    )


def _plant(about: About) -> str:
    counts = Counter[str]()
    for mover in about.prime_movers:
        counts[" ".join(filter(None, [mover.manufacturer, mover.model, wording.words(mover.technology)]))] += (
            mover.count
        )
    movers = [f"{count:,} × {kind}" if count > 1 else kind for kind, count in counts.items()]
    parts = [
        ", ".join(filter(None, [about.city, about.state])),
        wording.sentence(wording.listed(movers, 2)),
        f"{wording.plain(about.total_rated_kw)} kW" if about.total_rated_kw else "",
        wording.listed([wording.words(fuel) for fuel in about.fuels], 3),
    ]
    return " · ".join(wording.one_line(part, 90) for part in parts if part)
