"""System files, tables of hours and weather files."""

from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pvlib
import pytest

from dgmon.analysis.simulation.loading import load_system
from dgmon.analysis.simulation.local import read_input, simulate
from dgmon.core.errors import InvalidInputError
from tests.simulation.builders import ENGINE, WATER, simulated

TMY3 = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
FIELD = {"kind": "collector", "area_m2": 1, "inlet_f": 90, "tilt_deg": 40, "azimuth_deg": 220}
EPW_HEAD = (
    "LOCATION,Made up,,IND,none,0,19.1,72.85,5.5,14\n" + "COMMENTS,\n" * 6 + "DATA PERIODS,1,{},Data,Sunday,1/1,12/31\n"
)


def saved(folder, text):
    (folder / "in").write_text(text)
    return folder / "in"


def column(table, name):
    return table.read(name, table.held).value


def epw_row(year, month, hour, celsius=20, w_m2=500):
    return f"{year},{month},1,{hour},60,?,{celsius},0,50,100000,0,0,0,{w_m2},300,200,0,0,0,0,90,4.5,0\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kind: colector", 'line 1: kind: "colector" is not a choice. The nearest is "collector".'),
        ("kind: collector\naera_m2: 3", 'line 2: aera_m2: unknown key "aera_m2". The nearest is "area_m2".'),
        ("kind: collector", "area_m2: this is required"),
        ("kind: cogeneration\nrated_kw: 9\nheat_recovery: 60", "line 3: heat_recovery: expected a share from 0 to 1"),
        (
            "kind: cogeneration\nrated_kw: 9\nvary: {rated: {uniform: [1, 2]}}",
            'line 3: vary.rated: a cogeneration has no "rated". The nearest is "rated_kw".',
        ),
        (
            "kind: cogeneration\nrated_kw: 9\nvary: {rated_kw: {uniform: [-1, 2]}}",
            "vary.rated_kw.uniform[0]: should be greater",
        ),
        (
            "kind: cogeneration\nrated_kw: 9\nvary: {control: {choices: [base-load, off-grid]}}",
            'choices[1]: "off-grid" is not a choice',
        ),
        (
            "kind: cogeneration\nrated_kw: 9\nvary: {heat_recovery: {normal: [60, 5]}}",
            "most of this lies outside 0 to 1",
        ),
        ("kind: wind-turbine\nrated_kw: 9\nchannels: {wind: a}", 'channels.wind: no model reads "wind"'),
    ],
)
def test_a_bad_system_file_names_the_line_the_key_and_the_cause(text, message):
    with pytest.raises(InvalidInputError) as caught:
        load_system(text.encode(), "s.yaml")
    assert message in str(caught.value)


def test_a_required_parameter_may_be_given_by_its_distribution_alone():
    assert load_system(b"kind: cogeneration\nvary: {rated_kw: {uniform: [50, 150]}}").rated_kw == 100


@pytest.mark.parametrize(
    ("keys", "lacking"),
    [
        (WATER, "irradiance_w_m2"),
        ({"kind": "wind-turbine", "rated_kw": 1}, "wind_speed_m_s"),
        (ENGINE | {"control": "follow-heat"}, "heat_demand_mbtu"),
    ],
)
def test_an_input_is_told_which_channel_it_lacks(keys, lacking):
    with pytest.raises(InvalidInputError, match=f'the input has no channel "{lacking}"'):
        simulated(keys, ambient_f=[50])


def test_each_row_comes_back_under_its_own_label_and_a_doubtful_one_gives_no_value(tmp_path):
    rows = ["2024-11-03T01:00:00-04:00;80,5;3", "2024-11-03T01:00:00-05:00;90;2", "2024-11-03T06:00:00-05:00;70;3"]
    path = saved(tmp_path, "\n".join(["Export", "hour;facility_kwh;facility_kwh_dq", *rows[::-1], rows[0]]))
    keys = ENGINE | {"control": "follow-power"}
    strict, lenient = (simulate(keys, path, min_dq=level).hours for level in (3, 2))
    assert strict.select("generator_kwh", "generator_kwh_dq").rows() == [(80.5, 3), (None, 0), (70, 3)]
    assert lenient.select("generator_kwh", "generator_kwh_dq").row(1) == (90, 2)
    assert sorted(read_input(path).labels.values()) == [row[:25] for row in rows]
    assert simulate(keys, lenient.select("hour", "facility_kwh")).hours["hour"].equals(strict["hour"])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2024-01-01T00:00,1", "line 2: hour: .* needs its offset"),
        ("2024-01-01T00:00Z,1\n2024-01-01T00:15Z,1", "line 3: hour: .* is not the start of an hour"),
        ("2024-01-01T00:00Z,1\n2024-01-01T00:00Z,2", "line 3: hour: line 2 has this hour too"),
        ("2024-01-01T00:00Z,5 kWh", "line 2: facility_kwh: expected a number"),
        ("2024-01-01T00:00Z,1,200", "line 2: there are more cells"),
    ],
)
def test_a_bad_table_names_the_line(tmp_path, rows, message):
    with pytest.raises(InvalidInputError, match=message):
        read_input(saved(tmp_path, f"hour,facility_kwh\n{rows}"))


@pytest.mark.parametrize("dtype", [pl.Float64, pl.Float32, pl.Decimal(6, 1), pl.String])
def test_a_frame_and_its_parquet_give_the_hours_of_its_csv(tmp_path, dtype):
    labels = ["2024-11-03T01:00:00-04:00", "2024-11-03T01:00:00-05:00", "2024-11-03T02:00:00-05:00"]
    frame = pl.DataFrame({"Hour": [*labels, None, labels[1]], "facility_kwh": [80.1, None, 70.3, None, None]}).select(
        pl.col("Hour").str.to_datetime(time_zone="America/New_York"), pl.col("facility_kwh").cast(dtype)
    )
    frame.write_parquet(tmp_path / "in.parquet")
    for hours in (frame, tmp_path / "in.parquet", saved(tmp_path, frame.write_csv())):
        table = read_input(hours)
        assert list(table.labels.values()) == labels
        np.testing.assert_array_equal(column(table, "facility_kwh"), [80.1, np.nan, 70.3])


def test_a_bad_frame_names_the_line_that_its_row_would_have():
    frame = pl.DataFrame({"hour": ["2024-01-01T00:00Z", None, "2024-01-01T00:00Z"], "facility_kwh": [1, None, 2]})
    with pytest.raises(InvalidInputError, match="line 4: hour: line 2 has this hour too"):
        read_input(frame)


def test_a_tmy3_file_gives_the_light_that_pvlib_puts_on_the_plane(tmp_path):
    lines = TMY3.read_text().splitlines()
    path = saved(tmp_path, "\n".join(lines[:2] + lines[2::7]))
    hours = simulate(FIELD, path).hours
    theirs, station = pvlib.iotools.read_tmy3(path)
    middle = pd.DatetimeIndex(hours["hour"].to_list()) + pd.Timedelta(minutes=30)
    sun = pvlib.solarposition.get_solarposition(middle, station["latitude"], station["longitude"])
    parts = (theirs[name].to_numpy() for name in ("dni", "ghi", "dhi"))
    plane = pvlib.irradiance.get_total_irradiance(
        40, 220, sun["zenith"].to_numpy(), sun["azimuth"].to_numpy(), *parts, albedo=0.2
    )["poa_global"]
    assert hours["irradiance_w_m2"].sum() == pytest.approx(plane.sum(), rel=0.01)
    assert np.abs(hours["irradiance_w_m2"].to_numpy() - plane).mean() < 3
    assert hours["ambient_f"].to_numpy() == pytest.approx(theirs["temp_air"].to_numpy() * 1.8 + 32)
    assert hours["hour"][0].isoformat() == "2025-01-01T00:00:00-05:00"


def test_horizontal_light_alone_is_split_as_pvlib_does_and_a_clear_sky_needs_none():
    place, start = {"latitude": -33.9, "longitude": 151.2, "azimuth_deg": 0}, "2024-06-01T00:00+10:00"
    middle = pd.date_range(start, periods=24, freq="h") + pd.Timedelta(minutes=30)
    sun = pvlib.solarposition.get_solarposition(middle, -33.9, 151.2)
    clear = pvlib.clearsky.haurwitz(sun["zenith"])["ghi"]
    for share, keys in ((0.6, {}), (1, {"sky": "clear"})):
        split = pvlib.irradiance.erbs(clear * share, sun["zenith"], middle)
        plane = pvlib.irradiance.get_total_irradiance(
            40, 0, sun["zenith"], sun["azimuth"], split["dni"], clear * share, split["dhi"], albedo=0.2
        )
        got = simulated(FIELD | place | keys, start=start, ambient_f=[50] * 24, horizontal_irradiance_w_m2=clear * 0.6)
        assert got["irradiance_w_m2"].sum() == pytest.approx(plane["poa_global"].sum(), rel=0.02)


def test_an_epw_file_has_hour_ending_stamps_codes_for_no_value_and_months_of_any_year(tmp_path):
    table = read_input(saved(tmp_path, EPW_HEAD.format(1) + epw_row(1999, 1, 1) + epw_row(1987, 2, 24, 99.9, 9999)))
    assert list(table.labels.values()) == ["2025-01-01T00:00:00+05:30", "2025-02-01T23:00:00+05:30"]
    for name, first in (("ambient_f", 68), ("horizontal_irradiance_w_m2", 500)):
        assert column(table, name) == pytest.approx([first, np.nan], nan_ok=True)
    assert [column(table, name)[0] for name in ("air_pressure_kpa", "wind_speed_m_s")] == [100, 4.5]


def test_an_actual_year_keeps_its_dates_and_half_hours_are_averaged(tmp_path):
    table = read_input(saved(tmp_path, EPW_HEAD.format(2) + epw_row(2019, 7, 13, 20) + epw_row(2019, 7, 13, 30)))
    assert (list(table.labels.values()), column(table, "ambient_f")) == (["2019-07-01T12:00:00+05:30"], [77])
