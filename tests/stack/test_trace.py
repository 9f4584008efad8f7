"""An hour leads back to its lines."""

import io
import zipfile

from tests.stack import plant

HOUR = "2024-01-29T10:00"


def lines(trace, point):
    return [
        (one["filename"], one["line"], one["value"], one["replaced"])
        for one in trace["records"]
        if one["point"] == point
    ]


def test_an_hour_names_its_lines_the_reading_before_and_each_step(stack):
    revised = ("log-revised.csv", f"{plant.HEADER}\n2024-01-29 10:30,1050,100,0\n".encode())
    path = stack.site_with(plant.site(), [plant.steady(0), revised])
    scaled = {"action": "recalibrate", "channel": "generator_kwh", "start": HOUR, "end": "2024-01-29T10:15", "scale": 2}
    stack.post(f"{path}/corrections", scaled | {"reason": "wrong ratio"})
    stack.settle()
    trace = stack.get(f"{path}/trace", hour=HOUR, channel="generator_kwh")
    assert lines(trace, "energy") == [
        ("log-0.csv", 42, 1000, False),
        ("log-0.csv", 43, 1025, False),
        ("log-0.csv", 44, 1050, True),
        ("log-revised.csv", 2, 1050, False),
        ("log-0.csv", 45, 1075, False),
        ("log-0.csv", 46, 1100, False),
    ]
    assert plant.steady(0)[1].splitlines()[42 - 1].startswith(b"2024-01-29 10:00,1000")
    (step,) = trace["channels"]
    assert [(one["uncorrected"], one["value"]) for one in step["intervals"]] == [(25, 50), (25, 25), (25, 25), (25, 25)]
    assert [one["reason"] for one in trace["corrections"]] == ["wrong ratio"]
    assert trace["value"] == stack.get(f"{path}/hourly", start=HOUR, limit=1)["rows"][0]["generator_kwh"] == 125

    efficiency = stack.get(f"{path}/trace", hour=HOUR, channel="electrical_efficiency_pct")
    steps = {one["channel"]: one for one in efficiency["channels"]}
    assert list(steps)[-1] == "electrical_efficiency_pct"
    assert [(one["name"], one["fired"]) for one in steps["generator_fuel_cf"]["checks"]] == [
        ("output without gas", True)
    ]
    assert [one["level"] for one in steps["generator_fuel_cf"]["intervals"]] == [3, 2, 3, 3]
    assert len(lines(efficiency, "gas")) == 5


def test_an_hour_in_a_long_gap_names_the_readings_that_prove_it_and_the_file_inside_an_archive(stack):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in (plant.steady(99), plant.steady(100)):
            archive.writestr(name, content)
    blanks = "log-blanks.csv", f"{plant.HEADER}\n2024-03-01 10:30,,100,\n2024-03-15 10:30,,100,\n".encode()
    path = stack.site_with(plant.site(), [plant.steady(0), blanks, ("log.zip", packed.getvalue())])
    trace = stack.get(f"{path}/trace", hour="2024-03-15T10:20")
    assert [(one["filename"], one["member"], one["line"]) for one in trace["records"]] == [
        ("log-0.csv", None, 98),
        ("log-blanks.csv", None, 3),  # a blank line only within the hour
        ("log.zip", "log-99.csv", 2),
    ]
    assert (trace["value"], trace["total"]["recovered"]) == (None, 100)
    assert "generator_kwh" in stack.get(f"{path}/trace", hour=HOUR, channel="generator_kw_h", status=400)["detail"]


def test_an_hour_of_a_frozen_counter_names_the_readings_that_prove_it(stack):
    readings = [0, 25, *[50] * 14, 400, 425]
    rows = [f"2024-01-29 {8 + row // 4:02}:{row % 4 * 15:02},{kwh},100,300" for row, kwh in enumerate(readings)]
    path = stack.site_with(plant.site(), [("log-frozen.csv", "\n".join([plant.HEADER, *rows]).encode())])
    trace = stack.get(f"{path}/trace", hour=HOUR)
    assert [line for _, line, _, _ in lines(trace, "energy")] == [4, 10, 11, 12, 13, 14, 18]
    assert [gap["amount"] for gap in trace["gaps"]] == [400 - 50]
