"""Puts a site's data sheet together. It is public for a public site, so it holds no contacts and no money."""

from collections.abc import Sequence

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.performance.log import LogEntry, without_notes
from dgmon.analysis.questions import SiteData, sums_over
from dgmon.analysis.sheet import method, plant
from dgmon.analysis.sheet.baseline import baseline_sections
from dgmon.analysis.sheet.protocol import WholeHistory, protocol_section
from dgmon.analysis.sheet.sections import DataSheet
from dgmon.analysis.sheet.timeline import timeline_section
from dgmon.core.timezones import Span, paper_in


def data_sheet(data: SiteData, log_with_notes: Sequence[LogEntry], at_ms: int) -> DataSheet:
    """The sheet as it is at `at_ms`. A site with no data has one too."""
    plan, log = data.plan, without_notes(log_with_notes)

    def figures_over(span: Span) -> dict[str, Figure]:
        return figures(sums_over(data, span).performance, log, span, plan, at_ms, open_start=True)

    whole = None
    if data.span:
        sums = sums_over(data, data.span)
        whole = WholeHistory(figures(sums.performance, log, data.span, plan, at_ms, open_start=True), sums.by_level[3])
    sections = [
        plant.site_section(plan, data.span),
        plant.equipment_section(plan),
        method.channels_section(plan),
        method.points_section(plan),
        method.sources_section(plan),
        method.settings_section(plan),
        method.checks_section(plan),
        method.quality_section(plan),
        plant.instruments_section(plan),
        protocol_section(plan, log, whole),
        *baseline_sections(plan, data.span, figures_over),
        timeline_section(plan, log_with_notes),
    ]
    return DataSheet(
        site=plan.site.id,
        name=plan.site.name,
        paper=paper_in(plan.site.timezone),
        made_on=plan.zone.day(at_ms),
        synthetic=plan.site.synthetic,
        recalculating=data.is_recalculating,
        sections=[section for section in sections if section.rows or section.paragraphs],
    )
