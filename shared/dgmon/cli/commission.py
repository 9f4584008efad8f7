"""`dgmon commission`."""

import sys
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from dgmon.analysis.commissioning.verdicts import Commissioning, Verdict, spelled
from dgmon.cli.files import (
    read_data,
    site_data_options,
)
from dgmon.core.errors import printable

if TYPE_CHECKING:
    from dgmon.hourly.site.plan import Plan

_NOT_PASSED = 3  # 1 is bad input, and 2 a wrong command line
_OF_ONE_CHANNEL = ("limits", "spikes", "flat-line")  # whose stretches hold that channel's values
_COLOURS = {"FAILED": "red", "UNJUDGED": "yellow", "not run": None, "passed": None}


@click.command()
@site_data_options
@click.option("--all", "show_all", is_flag=True, help="List the checks that passed too.")
@click.option("--json", "as_json", is_flag=True, help="Print every check as JSON.")
@click.option("--strict", is_flag=True, help="Exit with 3 also if a check could not judge.")
def commission(show_all: bool, as_json: bool, strict: bool, **inputs: Any) -> None:
    """Check a site's meters before its data counts.

    Looks at limits, two meters for one quantity, correlation, efficiency, holes, spikes, identical units, and
    over all the files at steps, drift, low output and the clock. Exits with 3 if a check fails, or if there is
    less than a day of data. A check that could not judge is listed with its reason.
    """
    from dgmon.analysis import questions

    data = read_data(**inputs)
    found = questions.commissioning(data, data.span)
    click.echo(found.model_dump_json(indent=2) if as_json else "\n".join(_text(found, data.plan, show_all)))
    if found.status != "passed" or (strict and found.unjudged):
        sys.exit(_NOT_PASSED)


def _text(found: Commissioning, plan: "Plan", show_all: bool) -> Iterator[str]:
    from dgmon.hourly.site.measures import in_words

    name = found.site + (" (synthetic data)" if found.synthetic else "")
    yield f"{name}, {found.start} to {found.end}" if found.start else f"{name}: the files hold no records"
    if found.suspects:
        yield f"Look first at {in_words(', then '.join(found.suspects[:3]), plan.site)}."
    for word in _COLOURS:
        # One outage makes the same hole in every channel, which is said once.
        alike: dict[str, list[Verdict]] = {}
        for verdict in found.checks:
            if _word(verdict) == word and (show_all or word != "passed"):
                alike.setdefault(f"{verdict.check}{verdict.reason}{verdict.worst}", []).append(verdict)
        yield from (line for verdicts in alike.values() for line in _lines(verdicts, plan))
    counts = Counter(map(_word, found.checks))
    unjudged = f", {found.unjudged} could not judge" if found.unjudged else ""
    yield f"{counts['FAILED']} failed, {counts['passed']} passed, {counts['not run']} not applicable{unjudged}"
    if found.status == "not-applicable":
        yield "A site needs at least a day of data to pass."


def _word(verdict: Verdict) -> str:
    words = {"failed": "FAILED", "not-applicable": "not run", "passed": "passed"}
    return "UNJUDGED" if verdict.unjudged else words[verdict.status]


def _lines(alike: list[Verdict], plan: "Plan") -> Iterator[str]:
    from dgmon.hourly.site.measures import channel_measure, in_words

    first, subjects = alike[0], in_words(", ".join(verdict.subject for verdict in alike), plan.site)
    word = click.style(f"{_word(first):10}", fg=_COLOURS[_word(first)])
    yield f"{word}{first.check:16}{printable(subjects)}: {printable(first.reason)}"
    for stretch in first.worst:
        value = "" if stretch.value is None else f"  {spelled(stretch.value)}"
        if stretch.value is not None and first.check in _OF_ONE_CHANNEL:
            measure = channel_measure(first.subject, plan)
            value = f"  {spelled(measure.value(stretch.value))} {measure.unit}" if measure.converts else value
        yield f"{'':28}{stretch.start} to {stretch.end}{value}"
