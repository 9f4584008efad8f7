"""`dgmon commission`."""

import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from dgmon.analysis.commissioning.verdicts import Commissioning, Verdict, spelled
from dgmon.cli.files import (
    read_data,
    site_data_options,
)
from dgmon.core.errors import printable

_NOT_PASSED = 3  # 1 is bad input, and 2 a wrong command line
_WORDS = {"failed": "FAILED", "not-applicable": "not run", "passed": "passed"}


@click.command()
@site_data_options
@click.option("--all", "show_all", is_flag=True, help="List the checks that passed too.")
@click.option("--json", "as_json", is_flag=True, help="Print every check as JSON.")
def commission(show_all: bool, as_json: bool, **inputs: Any) -> None:
    """Check a site's meters before its data counts.

    Looks at limits, two meters for one quantity, correlation, efficiency, holes, spikes, identical units, and
    over all the files at steps, drift, low output and the clock. Exits with 3 unless the site passes.
    """
    from dgmon.analysis import questions

    data = read_data(**inputs)
    found = questions.commissioning(data, data.span)
    click.echo(found.model_dump_json(indent=2) if as_json else "\n".join(_text(found, show_all)))
    if found.status != "passed":
        sys.exit(_NOT_PASSED)


def _text(found: Commissioning, show_all: bool) -> Iterator[str]:
    name = found.site + (" (synthetic data)" if found.synthetic else "")
    yield f"{name}, {found.start} to {found.end}" if found.start else f"{name}: the files hold no records"
    if found.suspects:
        yield f"Look first at {', then '.join(found.suspects[:3])}."
    for status in _WORDS:
        # One outage makes the same hole in every channel, which is said once.
        alike: dict[str, list[Verdict]] = {}
        for verdict in found.checks:
            if verdict.status == status and (show_all or status != "passed"):
                alike.setdefault(f"{verdict.check}{verdict.reason}{verdict.worst}", []).append(verdict)
        yield from (line for verdicts in alike.values() for line in _lines(verdicts))
    counts = Counter(verdict.status for verdict in found.checks)
    yield f"{counts['failed']} failed, {counts['passed']} passed, {counts['not-applicable']} not applicable"
    if found.status == "not-applicable":
        yield "A site needs at least a day of data to pass."


def _lines(alike: list[Verdict]) -> Iterator[str]:
    first, subjects = alike[0], ", ".join(verdict.subject for verdict in alike)
    word = click.style(f"{_WORDS[first.status]:8}", fg="red" if first.status == "failed" else None)
    yield f"{word}{first.check:16}{printable(subjects)}: {printable(first.reason)}"
    for stretch in first.worst:
        value = "" if stretch.value is None else f"  {spelled(stretch.value)}"
        yield f"{'':26}{stretch.start} to {stretch.end}{value}"
