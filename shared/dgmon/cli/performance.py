"""`dgmon performance`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import read_data, site_data_options, span_options, unit_system_option
from dgmon.cli.totals import aligned
from dgmon.core.errors import printable

if TYPE_CHECKING:
    from dgmon.analysis.questions import Performance
    from dgmon.hourly.site.model import Site


@click.command()
@site_data_options
@span_options
@click.option("--equipment", metavar="NAME", help="One of the site file's units, and not the whole site.")
@unit_system_option
@click.option("--json", "as_json", is_flag=True, help="Print what GET …/performance answers.")
def performance(
    start: str | None, end: str | None, equipment: str | None, unit_system: Any, as_json: bool, **inputs: Any
) -> None:
    """Give a period's energies, efficiencies and availability, from the hours at level 3."""
    data = read_data(**inputs)
    from dgmon.analysis import questions
    from dgmon.analysis.converted import converted_performance

    answer = questions.performance(data, start, end, equipment)
    site = data.plan.site
    if as_json:
        click.echo(converted_performance(answer, site, unit_system or "us").model_dump_json(indent=2))
    else:
        site = site.model_copy(update={"unit_system": unit_system or site.unit_system})
        click.echo("\n".join(_text(answer, site, data.plan.meters(equipment).side)))


def _text(answer: "Performance", site: "Site", metering: str) -> Iterator[str]:
    from dgmon.analysis.reports import wording
    from dgmon.core.catalogue import FIGURES
    from dgmon.hourly.site.measures import in_words

    period = f"From {answer.start} up to {answer.end}" if answer.start else "The period holds no hour"
    period += f", {answer.equipment} alone" if answer.equipment else ""
    yield f"{period} (synthetic data)" if answer.synthetic else period
    rows, labels_by_why = [["figure", "value", "unit", "coverage"]], defaultdict(list)
    for name, entry in FIGURES.items():
        figure = answer.figures[name]
        if figure.why:
            labels_by_why[in_words(figure.why, site)].append(entry.label)
        else:
            rows.append(
                [entry.title(metering), *wording.shown(name, figure, site.units), wording.share(figure.coverage)]
            )
    if rows[1:]:
        yield from ("", *aligned(rows, "<><>"))
    yield from ["", "Not stated:"] if labels_by_why else ()
    for why, labels in labels_by_why.items():
        yield click.wrap_text(f"{wording.listed(labels, 2)}: {printable(why)}", 110, "  ", "    ")
