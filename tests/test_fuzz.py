"""Damaged input gives a result or a clean refusal, and never a crash. For a longer hunt, set FUZZ_ROUNDS."""

import os
import random
from contextlib import suppress
from pathlib import Path

import pytest

from dgmon.core.errors import DgmonError
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import days_of
from dgmon.hourly.processing import process
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import load_site
from tests.reading import test_rewriting as forms
from tests.reading.builders import NOW_MS, plan_of, source, with_values

ROUNDS = range(int(os.environ.get("FUZZ_ROUNDS", "4")))
EXAMPLES = Path(__file__).parents[1] / "examples"
SPLINTERS = [
    *"\"',;|\t\n\r\0-:./eE+()[]{}#&*!%=TZ0~ \ufeff٣²\u2028",
    *("99", "-1", "1e999", "nan", "null", "true", "24:00", "PM", "9" * 30, "0000", "9999"),
    *("&a", "*a", "!!binary", "<<:", "sep=", "2024-02-30"),
]
TERMS = ("power", "hours", "0", "1", "9", "1e308", ".5")
OPERATORS = ("+", "-", "*", "/", "**", "<", ">=", "==", "!=", "and", "or")
STRAYS = ("if", "min(", ")", ",", "x", "__import__", "[", '"')


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 5, 20])):
        at = rng.randrange(1 + min(len(content), rng.choice([120, 10**9])))
        other = rng.randrange(len(content) + 1)
        put = rng.choice([rng.choice(SPLINTERS).encode()] * 3 + [b"", rng.randbytes(2), content[other : other + 40]])
        content[at : at + rng.choice([0, 0, 1, 2, 9, 60])] = put
    return bytes(content[: rng.choice([None] * 5 + [rng.randrange(len(content) + 1)])])


@pytest.mark.parametrize("seed", ROUNDS)
def test_logger_files(seed):
    rng, statuses = random.Random(seed), set()
    for _ in range(12):
        content, keys = forms.rewritten(forms.table_of(rng)[: rng.choice([2, 9, 120])], rng)
        plan = plan_of({"log": source(**{"points": forms.POINTS} | keys)})
        for _ in range(8):
            (receipt,) = process(
                [read_file("a.csv", damaged(content, rng), plan, NOW_MS)], plan, True, True, True
            ).receipts
            assert receipt.status != "rejected" or receipt.problems[0].message
            statuses.add(receipt.status)
    assert {"processed", "rejected"} <= statuses


@pytest.mark.parametrize("seed", ROUNDS)
def test_site_files(seed):
    rng, accepted = random.Random(seed), 0
    site, file = (EXAMPLES / "dairy.yaml").read_bytes(), min(EXAMPLES.glob("*.csv")).read_bytes()
    for _ in range(100):
        with suppress(DgmonError):
            plan = load_site(damaged(site[site.index(b"id:") :], rng))
            list(days_of(calculate([read_file("a.csv", file, plan, 2 * NOW_MS).records], plan)))
            accepted += 1
    assert 0 < accepted < 100


def formula_of(rng, depth=0):
    if depth > 3 or rng.random() < 0.3:
        return rng.choice(TERMS if rng.random() < 0.95 else OPERATORS + STRAYS)
    shape = rng.choice([f"({{}} {rng.choice(OPERATORS)} {{}})"] * 4 + ["min({}, {})", "abs({})", "(not {})", "-{}"])
    return rng.choice([shape] * 9 + ["({} if {} else {})"]).format(*(formula_of(rng, depth + 1) for _ in range(3)))


@pytest.mark.parametrize("seed", ROUNDS)
def test_formulas(seed):
    rng, accepted = random.Random(seed), 0
    for text in ["9**9**9", *(formula_of(rng) for _ in range(80))]:
        with suppress(DgmonError):
            channels = {"out": {"value": f"power * 0 + {text}", "unit": "1", "hourly": "sum"}}
            plan = plan_of({"log": source()}, channels=channels)
            records = read_file("a.csv", with_values("0", "-2.5", "", "1e20").encode(), plan, NOW_MS).records
            assert calculate([records], plan).hours.frame["out"].is_finite().all()
            accepted += 1
    assert accepted
