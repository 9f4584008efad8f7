"""Section 4 of the method: formulas, ranges and checks."""

import pytest

from tests.method.builders import Run, file, site


def value_of(formula, a, b):
    return Run(site({"a": {}, "b": {}}, {"ambient_f": formula}), file(a=[a], b=[b])).values("ambient_f").get(0)


@pytest.mark.parametrize(
    ("formula", "a", "b", "value"),
    [
        ("a - b * 2 + 1", 10, 3, 5),
        ("-a ** 2 / b", 4, 8, -2),
        ("hours * min(a / 100, 1)", 50, 0, 0.125),
        ("max(a, b, 7) + abs(b)", 1, -2, 9),
        ("a if 0 < b <= 2 else -1", 5, 2, 5),
        ("a > 1 and not b or a == 0", 2, 0, 1),
        ("a - b > 40", 128.3, 88.3, 0),
        ("heat_rate(a, b, 160, 1, 8.3)", 1000, 180, 20 * 1000 * 8.3 / 1000),
        ("a / b if b != 0 else 0", 1, 0, 0),
        ("b == 0 or a / b > 1", 1, 0, 1),
        ("b != 0 and a / b > 1", 1, 0, 0),
        ("1 if a / b > 1 else 2", 4, 2, 1),
        ("1 if a / b > 1 else 2", 1, 2, 2),
    ],
)
def test_a_formula_gives_what_arithmetic_does(formula, a, b, value):
    assert value_of(formula, a, b) == value


@pytest.mark.parametrize("formula", ["a + b", "min(a, b)", "a if a < 0 else b", "a > 0 or b > 0"])
def test_a_null_input_gives_null(formula):
    assert value_of(formula, 1, None) is None


@pytest.mark.parametrize(
    "formula",
    ["a / b", "min(a / b, 1)", "1 if a / b > 1 else 2", "a / b > 1 or a > 0", "(-a) ** 0.5", "a * 9**9**9", "b ** -1"],
)
def test_a_division_by_zero_or_no_real_number_gives_null(formula):
    assert value_of(formula, 1, 0) is None


def test_deeply_nested_tests_cost_no_more_than_their_length():
    formula = "a / b"
    for _ in range(30):
        formula = f"(a if {formula} else b)"
    assert value_of(formula, 3, 1) == 3


def test_a_range_includes_its_bounds_after_rounding():
    plan = site({"p": {"kind": "counter"}}, {"generator_kwh": {"value": "p", "range": [1, 40]}})
    run = Run(plan, file(p=[88.3, 128.3, 168.4, 169.4, 170.3]))
    assert run.levels("generator_kwh") == [3, 1, 3, 1]
    assert ("above the range 1 to 40", 1, 30, 45) in run.reasons("generator_kwh")


def relational(**check):
    channels = {"generator_kwh": "e", "generator_fuel_cf": {"value": "g", "range": [0, 100]}}
    when = {"name": "output without gas", "when": "generator_kwh > 10 and g <= 0", "flag": ["generator_fuel_cf"]}
    return site({"e": {}, "g": {}}, channels, checks=[when | check])


def test_a_when_check_drops_only_what_it_flags_and_the_lowest_level_wins():
    run = Run(relational(), file(e=[20, 20, None, 20], g=[50, 0, 0, -1]))
    assert run.levels("generator_fuel_cf") == [3, 2, 3, 1]
    assert run.levels("generator_kwh") == [3, 3, 3]


def test_a_check_can_name_its_level():
    assert Run(relational(level=1), file(e=[20], g=[0])).levels("generator_fuel_cf") == [1]


def test_a_channel_takes_the_lowest_level_of_those_it_is_calculated_from():
    channels = {"generator_kw": "generator_kwh / hours", "generator_kwh": {"value": "p", "range": [0, 5]}}
    run = Run(site({"p": {}}, channels), file(p=[5, 6]))
    assert run.intervals("generator_kw") == {0: (20, 3), 15: (24, 1)}
    assert ("generator_kwh: above the range 0 to 5", 1, 15, 30) in run.reasons("generator_kw")


def frozen(minutes=None, *, share, unless=None, **columns):
    check = {"name": "frozen", "stale": {"first": "e", "last": "v", "share": share}, "unless": unless}
    plan = site(
        {"e": {"kind": "counter"}, "kw": {}, "hz": {}, "v": {}},
        {"generator_kwh": "e", "generator_kw": "kw"},
        checks=[check | {"flag": ["generator_kwh", "generator_kw"]}],
    )
    return Run(plan, file(minutes, blocks={0: list(columns)}, **columns))


def test_a_stale_check_needs_more_than_its_share_and_blank_equals_blank():
    run = frozen(share=0.5, e=[1, 2, 3], kw=[5, 5, 5], hz=[None] * 3, v=[1, 2, 2])
    assert run.levels("generator_kw") == [3, 3, 1]  # two of four columns repeat, then three


def test_a_counter_s_catching_up_is_flagged_too():
    run = frozen(share=0.5, e=[1, 2, 2, 4, 5], kw=[5, 6, 6, 7, 8], hz=[1, 2, 2, 3, 4], v=[1, 2, 2, 3, 4])
    assert run.levels("generator_kw") == [3, 3, 1, 3, 3]
    assert run.intervals("generator_kwh") == {15: (1, 3), 30: (0, 1), 45: (2, 1), 60: (1, 3)}


def test_a_stale_check_does_not_compare_across_a_gap():
    assert frozen([0, 30], share=0.5, e=[1, 1], kw=[5, 5], hz=[1, 1], v=[1, 1]).levels("generator_kw") == [3, 3]


def test_an_engine_at_rest_is_not_frozen():
    run = frozen(share=0.5, unless="kw == 0", e=[1, 1], kw=[0, 0], hz=[0, 0], v=[0, 0])
    assert run.levels("generator_kw") == [3, 3]
