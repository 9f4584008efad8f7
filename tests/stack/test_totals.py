"""Totals on the stack: the command's figures, whatever the order of uploads, and for what an earlier release stored."""

import json
import random

import polars as pl
import pytest

from dgmon.service.store import keys, sites
from tests.stack import plant

FILES = [plant.rough(0, 2), plant.rough(2), plant.rough(5, 2), plant.air(0, 7), plant.rough(30, 2)]


def on_disk(folder, files, document):
    (folder / "site.json").write_text(json.dumps(document))
    for name, content in files:
        (folder / name).write_bytes(content)
    return ["--site", folder / "site.json", *(folder / name for name, _ in files)]


def figures(answer):
    return {key: value for key, value in answer.items() if key not in ("synthetic", "recalculating", "next")}


def test_the_route_gives_the_commands_figures_whatever_the_order_of_uploads(stack, tmp_path):
    path = stack.put_site(plant.site())
    for file in random.Random(3).sample(FILES, len(FILES)):
        stack.upload(path, *file)
        stack.settle()
    given = on_disk(tmp_path, FILES, plant.site())
    for query in ({}, {"by": "month"}, {"by": "day", "start": "2024-02-02T06:00", "end": "2024-02-09"}):
        options = [f"--{name}={value}" for name, value in query.items()]
        answer = stack.get(f"{path}/totals", None, **query)
        assert figures(answer) == json.loads(stack.run("totals", *given, *options, "--json").stdout)
        assert {gap["origin"] for gap in answer["gaps"]} == {"recovered", "estimated"}
        assert stack.csv(f"{path}/totals", **query) == stack.run("totals", *given, *options, "--csv").stdout
    assert "no sum" in stack.get(f"{path}/totals", status=400, channels="generator_kw")["detail"]


def test_days_of_a_release_without_totals_are_recalculated_when_totals_are_asked_for(stack):
    path = stack.site_with(plant.site(), FILES[:3])
    expected, partition = stack.get(f"{path}/totals"), keys.partition("plant")
    days = dict(stack.cloud.table.under(partition, "day#"))
    stack.cloud.table.write(partition, {key: day | {"origins": None} for key, day in days.items()})
    progress = sites.find(stack.cloud, "plant").progress
    sites.save_progress(stack.cloud, "plant", progress.model_copy(update={"method": "earlier"}))
    assert "Try again" in stack.get(f"{path}/totals", status=409)["detail"]
    stack.settle()
    assert stack.get(f"{path}/totals") == expected


def test_filled_hours_add_up_to_the_total_and_are_the_same_from_the_route_and_the_command(stack, tmp_path):
    path = stack.site_with(plant.site(), FILES[:4])
    text = stack.csv(f"{path}/hourly", fill="true", detail="true", limit=100)
    assert text == stack.run("process", *on_disk(tmp_path, FILES[:4], plant.site()), "--fill", "--detail").stdout
    hours, plain = pl.read_csv(text.encode()), pl.read_csv(stack.csv(f"{path}/hourly", detail="true").encode())
    for row in stack.get(f"{path}/totals")["rows"]:
        assert hours[row["channel"]].sum() == pytest.approx(row["total"], abs=1e-4)
    levels = hours.select("generator_kwh_origin", "generator_kwh_dq").rows()
    assert set(levels) - {("missing", 0), ("missing", 1)} == {("measured", 3), ("recovered", 2)}
    is_measured = hours["generator_kwh_origin"] == "measured"
    assert hours["generator_kwh"].filter(is_measured).equals(plain["generator_kwh"].filter(is_measured))
    assert hours["generator_kw"].equals(plain["generator_kw"])
