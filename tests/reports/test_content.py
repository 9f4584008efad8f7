import dataclasses
import io
import json
import re
import sys
from datetime import datetime, timedelta

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.reports import charts, pdf, wording
from dgmon.analysis.reports.content import compose
from dgmon.analysis.reports.revisions import MonthFigures, changes
from dgmon.analysis.reports.svg import Axis
from dgmon.analysis.site_files import checked_site
from dgmon.cli.report import report as report_command
from dgmon.core.errors import DgmonError
from dgmon.core.flags import Cause, Episode
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms
from dgmon.hourly.local import LocalSite
from dgmon.hourly.reading.files import read_file
from tests.performance.builders import figures_of, site_of
from tests.reports.builders import CHP, ENGINE, LOG, SOLAR, inputs_of, logger_file, pages_of, site_file

HOSTILE = '<img src="x.png"></style> {{7*7}} \u202e' + "W" * 400


def attention(inputs):
    return dict(compose(inputs).attention)


def test_page_one_answers_the_owner_and_every_page_says_synthetic():
    inputs = inputs_of(settings=ENGINE | {"synthetic": True, "name": HOSTILE})
    content = pdf.to_pdf(compose(inputs))
    pages = pages_of(content)
    for name in ("net_energy_kwh", "net_electrical_efficiency_lhv_pct", "net_chp_efficiency_lhv_pct", "heat_used_mbtu"):
        assert wording.shown(name, inputs.figures[name], inputs.units)[0] in pages[0]
    assert all(text in pages[0] for text in ("Year to date", "30.0 h were lost", '<img src="x.png">', "{{7*7}}"))
    assert all("Synthetic data" in page for page in pages)
    assert all(
        text in " ".join(pages) for text in ("Jul 2023", "Coolant pump seal", "logger frozen", "Notes on method")
    )
    assert all("Synthetic data · July 2024" in page for page in pages[1:])
    read = PdfReader(io.BytesIO(content)).pages
    assert not any(page.images for page in read)
    fonts = {font["/BaseFont"].split("+")[1] for page in read for font in _fonts(page)}
    assert fonts == {"DejaVu-Sans", "DejaVu-Sans-Bold"}


def _fonts(page):
    return [font.get_object() for font in page["/Resources"]["/Font"].values()]


def test_users_text_stays_text():
    instruments = [{"name": HOSTILE, "model": HOSTILE, "calibrated_on": "2020-01-01"}]
    settings = {"name": HOSTILE, "about": {"city": HOSTILE}, "instruments": instruments}
    html = pdf.to_html(compose(inputs_of(CHP[:1], settings, ["maintenance,2024-07-02,,,,<img src=y>"], ())))
    assert html.count("&lt;img") >= 6
    assert "<img" not in html and "\u202e" not in html and html.count("</style>") == 1


@pytest.mark.parametrize(
    ("channels", "settings", "has_data", "titles"),
    [
        (CHP, ENGINE, True, "Daily Daily Output Efficiency Energy Twelve"),
        (CHP[:2], ENGINE, True, "Daily Output Efficiency Energy Twelve"),
        (CHP[:1], SOLAR, True, "Daily Output Twelve"),
        (CHP[4:], {}, True, ""),
        (CHP, ENGINE, False, ""),
    ],
)
def test_a_site_gets_the_charts_that_its_meters_allow(channels, settings, has_data, titles):
    report = compose(inputs_of(channels, settings, (), (), has_data))
    assert " ".join(picture.title.split()[0] for picture in report.pictures) == titles
    html = pdf.to_html(report)
    assert not re.search(r"\b(None|nan|inf)\b", html)
    assert ("No value arrived" in html) == (not has_data)


def test_a_gross_meter_is_never_headed_net():
    report = compose(inputs_of(settings={"metering": "gross", "fuel": {"lhv": 930}}, months_back=()))
    shown = [row.label for row in report.comparison] + [str(d) for picture in report.pictures for d in picture.drawings]
    assert "Gross CHP efficiency (LHV)" in shown
    assert not any("Net " in text for text in shown)


def test_totals_with_gaps_are_not_compared_and_rates_are():
    rows = {row.label: row.cells for row in compose(inputs_of()).comparison}
    assert rows["Net electricity"][0].coverage == "95.6 %"  # 711 of 744 hours
    assert rows["Net electricity"][1].change == ""
    assert rows["Availability"][1].change == "−4.0 pt"  # 30 of 744 hours


def test_attention_names_what_the_log_and_the_data_show():
    found = attention(inputs_of(log=[*LOG, "scheduled-off,2024-07-02,2024-07-03"], months_back=()))
    assert "5.0 h from 27 Jul 02:00" in found["Stops not in the log"]
    assert "24 hours" in found["Log and data disagree"]
    assert found["Failed starts"] == "1 of 2 attempts to start failed."
    assert "95.6 %" in found["Incomplete data"]


def test_attention_counts_the_hours_whose_efficiency_cannot_be():
    inputs = inputs_of(settings={"fuel": {"lhv": 300}}, months_back=())
    assert attention(inputs)["Implausible efficiency"].startswith("In 676 hours the output cannot have come from")


def test_attention_begins_with_two_loggers_that_feed_one_source():
    inputs = inputs_of(months_back=())
    span = inputs.span
    mixed = Episode("generator_kwh", span.start_ms, span.end_ms, 1, Cause("two-loggers", "energy"), "interval")
    assert "Two loggers" not in attention(inputs)
    title, text = compose(dataclasses.replace(inputs, flags=[mixed])).attention[0]
    assert (title, "for electricity made." in text) == ("Two loggers", True)


@pytest.mark.parametrize(("coverage", "legend"), [(0, "no good data"), (0.01, "too little good data")])
def test_a_bar_that_is_left_out_says_whether_it_had_any_data(coverage, legend):
    series = charts.ChartSeries("kWh", "blue", [charts.ChartValue(5, 1), charts.ChartValue(None, coverage)])
    assert legend in charts.bars("ab", series, "pale", 100)


def test_attention_names_a_decline():
    inputs = inputs_of(months_back=(1,))
    ((june, sums),) = inputs.earlier.items()
    better = {key: value * (1.3 if key in ("gen", "net/lhv:0") else 1) for key, value in sums.items()}
    assert "Lower output" not in attention(inputs)
    assert {"Lower output", "Lower efficiency"} <= set(attention(dataclasses.replace(inputs, earlier={june: better})))


def test_a_gap_is_drawn_as_a_gap_and_a_zero_as_a_bar():
    def drawn(value):
        readings = [charts.ChartValue(5, 1), charts.ChartValue(value, 1), charts.ChartValue(7, 1)]
        series = charts.ChartSeries("kWh", "blue", readings)
        bars, trend = charts.bars("abc", series, "pale", 100), charts.trend("abc", "%", [series], 100)
        return re.search(r'd="([^"]*)" fill="blue"', bars)[1].count("M"), 'stroke="blue" stroke-width="1.2"' in trend

    assert (drawn(None), drawn(0)) == ((2, False), (3, True))


@pytest.mark.parametrize("values", [[], [0], [0.003], [-40, 90], [-7], [1e15], [99.99, 100]])
def test_an_axis_holds_all_values_and_its_labels_differ(values):
    for axis, held in ((Axis.around(values), [0, *values]), (Axis.close_to(values, 10), values)):
        assert all(0 <= axis.share(value) <= 1 for value in held)
        assert len(set(axis.labels)) == len(axis.ticks) > 1


def test_coverage_is_never_rounded_to_all_or_nothing():
    assert [wording.share(part) for part in (0, 1e-5, 0.99999, 1)] == ["0 %", "0.1 %", "99.9 %", "100 %"]


def stated(kwh, coverage=1, made_kwh=None):
    figures = {"net_energy_kwh": Figure(value=kwh, unit="kWh", coverage=coverage)}
    return MonthFigures(synthetic=False, figures=figures, channels={}, made_kwh=made_kwh, payments_usd={})


def test_a_change_is_what_a_reader_could_see():
    plan = inputs_of(has_data=False, months_back=()).plan
    assert changes(stated(1000), stated(1000.2), plan) == []
    (change,) = changes(stated(1000), stated(1000, 0.5), plan)
    assert (change.before, change.after) == ("1,000 kWh", "1,000 kWh (coverage 50.0 %)")


def test_an_estimate_that_settles_is_no_revision_and_a_gap_that_closes_is_one():
    plan, first = inputs_of(has_data=False, months_back=()).plan, stated(1000, made_kwh=50_000)
    assert changes(first, stated(1000, made_kwh=50_020), plan) == []
    assert [one.after for one in changes(first, stated(1000, made_kwh=52_400), plan)] == ["52,400 kWh"]
    assert changes(first.model_copy(update={"made_kwh": None, "payments_usd": None}), first, plan) == []


def test_page_one_has_flared_gas_exports_the_incentive_and_anomalies_in_plain_words():
    site = site_of("generator_kwh", "purchased_kwh", incentive={"payments_usd": {"energy": "0.1 * generator_kwh"}})
    site["sources"]["logger"]["interval_minutes"] = 60
    site["sources"]["logger"]["points"]["flare_gas"] = {"column": "flare", "kind": "amount"}
    site["channels"]["other_fuel_cf"] = {"value": "flare_gas"}
    plan, first = checked_site(json.dumps(site).encode()), datetime(2024, 1, 1)
    # The engine stops for the last ten days, and nothing is logged.
    rows = [
        f"{first + timedelta(hours=hour)},{100 * (hour < 1200)},{-20 if hour % 24 < 6 else 30},7"
        for hour in range(1440)
    ]
    file = read_file("a.csv", "\n".join(["time,generator_kwh,purchased_kwh,flare", *rows]).encode(), plan, now_ms())
    report = compose(questions.report(LocalData(LocalSite(plan, [file])), Period.month("2024-02"), now_ms()))
    assert [(card.label, card.period, card.number) for card in report.cards[:3]] == [
        ("Electricity made, net", "Feb 2024", "45,600"),
        ("Year to date, net", "Jan to Feb 2024", "120,000"),
        ("Incentive earned", "Jan to Feb 2024", "$12,000.00"),
    ]
    assert {row.label: row.total for row in report.whole} == {
        "Electricity made, net": "45,600",
        "Gas flared": "4,872",
        "Electricity bought": "15,660",
        "Electricity exported": "3,480",
        "Incentive: energy": "$4,560.00",
    }
    assert report.attention[0].title == "Output stopped"
    assert not re.search(r"\w_\w", pages_of(pdf.to_pdf(report))[0])


def test_a_solar_site_has_its_yield_and_performance_ratio():
    # The pyranometer reads below zero at night, and has no value in the last hour.
    found = figures_of(
        {"solar": {"array_kw_dc": 50}},
        generator_kwh=[0, 20, 40, 30],
        irradiance_w_m2=[-3, (500, 3, 2), 1000, None],
    )
    assert (found["solar_yield_kwh_per_kw"].value, found["performance_ratio_pct"].value) == (1.8, 80)
    assert "Yield, net" in [card.label for card in compose(inputs_of(CHP[:1], SOLAR, (), ())).cards]


def test_without_pango_the_error_names_the_command(monkeypatch):
    class NoPango:
        def find_spec(self, name, *_):
            if name == "weasyprint":
                raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoPango(), *sys.meta_path])
    with pytest.raises(DgmonError, match=r"Install it with: .*pango"):
        pdf.load_weasyprint()


def test_the_command_reports_from_files_and_its_total_holds_what_a_counter_did_across_a_gap(tmp_path):
    site = site_file()
    site["sources"]["logger"]["points"]["generator_kwh"]["kind"] = "counter"
    # A counter that gains 100 kWh an hour. Three readings are lost, and with them four hours.
    lines = logger_file(days=2, kwh=lambda hour: 100 * hour).splitlines()
    files = {"site.json": json.dumps(site), "a.csv": "\n".join(lines[:10] + lines[13:])}
    files["log.csv"] = "kind,start,end\nforced-outage,2024-07-20,2024-07-21"
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = [
        f"--site={tmp_path}/site.json",
        f"--log={tmp_path}/log.csv",
        f"-o{tmp_path}/r.pdf",
        f"{tmp_path}/a.csv",
    ]
    assert CliRunner().invoke(report_command, arguments, catch_exceptions=False).exit_code == 0
    first = pages_of((tmp_path / "r.pdf").read_bytes())[0]
    assert all(
        text in first for text in ("July 2024", "4,700", "With 400 recovered", "4,300", "96.8", "From local files")
    )

    (tmp_path / "r.pdf").unlink()
    (tmp_path / "a.csv").write_text("other,columns\n1,2\n")
    assert isinstance(CliRunner().invoke(report_command, arguments).exception, DgmonError)
    assert not (tmp_path / "r.pdf").exists()
