"""What one would run instead of dgmon: `baselines.py pecos|pandas|polars|lenient FOLDER MINUTES OUT.csv`.

pecos and pandas make the same four hourly channels and levels, with no receipts, reasons, efficiency or stale checks.
polars only parses the files, which is the least that any program built on it must do. `lenient` is that parse,
passing over damaged rows.
"""

import sys
from pathlib import Path


def parse_only(files, minutes, is_damaged):
    import polars as pl

    if minutes == 1:
        lenient = {"ignore_errors": is_damaged, "truncate_ragged_lines": is_damaged}
        numbers = dict.fromkeys(files[0].read_text().partition("\n")[0].split(","), pl.Float64) if is_damaged else {}
        table = pl.scan_csv(files, schema_overrides=numbers | {"Timestamp": pl.Datetime}, **lenient)
    else:
        table = pl.scan_csv(files).with_columns(pl.col("Timestamp").str.to_datetime("%m/%d/%Y %H:%M"))
    print(table.collect().height)


def interval_values(files, minutes):
    import pandas as pd

    logged = pd.concat([pd.read_csv(file, index_col="Timestamp", parse_dates=True) for file in files])
    standard = logged.index.tz_localize("America/New_York", ambiguous="infer").tz_convert("Etc/GMT+5")
    logged = logged.set_axis(standard.tz_localize(None)).asfreq(f"{minutes}min")
    advances = logged[[name for name in logged if "Energy" in name]].diff()
    energy_kwh, hours = advances.mask(advances < 0).sum(axis="columns", skipna=False), minutes / 60
    return pd.DataFrame(
        {
            "generator_kwh": energy_kwh,
            "generator_kw": energy_kwh / hours,
            "generator_fuel_cf": logged["Turbine Gas CFH"] * hours,
            "other_fuel_cf": (logged["Flare Gas CFH"] + logged["Boiler Gas CFH"]) * hours,
        }
    )


def cleaned_by_pandas(values, highest, minutes):
    return values.where(values.ge(0) & values.le(highest))


def cleaned_by_pecos(values, highest, minutes):
    from pecos.monitoring import PerformanceMonitoring

    tests = PerformanceMonitoring()
    tests.add_dataframe(values)
    tests.check_timestamp(minutes * 60)
    tests.check_missing()
    for name, bound in zip(values, highest, strict=True):
        tests.check_range([0, bound], name)
    return tests.cleaned_data


def hourly(values, good, minutes):
    rules = {name: "max" if name == "generator_kw" else "sum" for name in values}
    all_by_hour, good_by_hour = values.resample("h"), good.resample("h")
    is_enough = good_by_hour.count() >= 0.75 * 60 / minutes
    hours = good_by_hour.agg(rules).where(is_enough, all_by_hour.agg(rules)).round(6)  # or a sum of 30 can be under 30
    levels = (1 + 2 * is_enough).mask(all_by_hour.count() == 0, 0)
    burns = hours["generator_fuel_cf"] > 700
    doubts = {
        "generator_kw": burns & (hours["generator_kw"] < 30),
        "generator_kwh": burns & (hours["generator_kwh"] < 30),
        "generator_fuel_cf": (hours["generator_fuel_cf"] < 100) & (hours["generator_kw"] > 30),
    }
    for name, is_doubtful in doubts.items():
        levels[name] = levels[name].mask(is_doubtful & (levels[name] > 2), 2)
    return hours.join(levels, rsuffix="_dq")


def main(which, folder, minutes, output):
    files, minutes = sorted(Path(folder).glob("plant_*.csv")), int(minutes)
    if which in ("polars", "lenient"):
        parse_only(files, minutes, is_damaged=which == "lenient")
        return
    values = interval_values(files, minutes)
    clean = {"pandas": cleaned_by_pandas, "pecos": cleaned_by_pecos}[which]
    hourly(values, clean(values, [5 * minutes, 300, 200 * minutes, 167 * minutes], minutes), minutes).to_csv(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
