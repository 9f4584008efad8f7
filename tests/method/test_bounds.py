"""Memory grows with the job. Each bound is held by a count of rows, or by a child's peak memory."""

import subprocess
import sys
from pathlib import Path

import pytest

from dgmon.core import limits
from dgmon.core.receipts import Receipt
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method import calculation
from dgmon.hourly.method.results import hourly_table
from dgmon.hourly.reading.files import Reading
from tests.method.builders import Run, correction, file, site

DAY = 24 * 60


def added_peak_mb(job):
    """What a function of this module adds to the peak of a fresh process. `ru_maxrss` would start from pytest's."""
    script = f"""
import re, resource
from tests.method import test_bounds
peak_kb = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
test_bounds.long_formula(1, 1)
before_kb = peak_kb()
resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
test_bounds.{job}
print(peak_kb() - before_kb)
"""
    return int(subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2])) / 1024


def long_formula(depth, rows):
    nested = "p"
    for level in range(depth):
        nested = ("({}/p)", "({}**1)", "min({},9)", "(p if {} else 0)", "({} and p/p)")[level % 5].format(nested)
    formula = "+".join([nested] * min(limits.FORMULA_CHARACTERS // (len(nested) + 1), depth))
    run = Run(site({"p": {}}, {"ambient_f": formula}, minutes=1), file(step=1, p=[1] * rows))
    assert run.hours("ambient_f")[0][0] == formula.count("+") + 1


def overlapping_corrections(count):
    actions = [("recalibrate", {"scale": 1}), ("change", {"offset": 1})]
    made = [correction(actions[n % 2][0], "ambient_f", n, n + 31 * DAY, **actions[n % 2][1]) for n in range(count)]
    run = Run(site({"p": {}}, {"ambient_f": "p"}, minutes=1), file(step=1, p=[5] * 31 * DAY), corrections=made)
    assert run.hours("ambient_f")[-1] == (6, 3)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("job", [f"long_formula({limits.FORMULA_DEPTH - 3}, 45_000)", "overlapping_corrections(1_000)"])
def test_the_longest_formula_and_a_thousand_corrections_need_little_memory_on_a_month_of_minutes(job):
    assert added_peak_mb(job) < 80


def test_a_few_records_that_bridge_decades_are_calculated_in_pieces_of_bounded_size():
    reach = limits.REACH_MINUTES
    plan = site({"e": {"kind": "counter", "bridge_minutes": reach}}, {"generator_kwh": "e"}, minutes=1)
    records = file(step=30 * DAY, e=[row * 30 * DAY for row in range(430)])
    pieces = list(calculation.calculate_in_pieces([records], plan))
    for piece in (pieces[1], pieces[len(pieces) // 2]):
        result = piece()
        assert result.intervals[0].frame.height < calculation.PIECE_ROWS + 5 * reach
        assert result.hours.frame["generator_kwh"].unique().to_list() == [60]


def test_pieces_give_the_hours_of_the_whole_where_only_some_hold_a_correction(monkeypatch):
    monkeypatch.setattr(calculation, "PIECE_ROWS", 60)
    plan = site({"e": {"kind": "counter"}}, {"generator_kwh": "e", "generator_kw": "generator_kwh / hours"})
    made = [
        correction("recalibrate", "generator_kwh", DAY - 90, DAY + 90, scale=2),
        correction("change", "generator_kw", 4 * DAY, 4 * DAY + 60, value=7),
    ]
    local = LocalSite(plan, [Reading(Receipt(filename="log", status="processed"), file(e=list(range(300))))], made)
    whole = local.result()
    assert whole.hours.frame["generator_kw"][-1] == 7
    assert local.hours()[whole.hours.frame.columns].equals(whole.hours.frame)
    assert local.processed(detail=True).hourly.equals(hourly_table(whole, detail=True))
