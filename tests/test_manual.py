"""The manual names every command, route and Python name, and its examples run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import jsonschema
import polars as pl
import pytest

import dgmon
from dgmon.analysis.site_files import checked_site
from dgmon.cli.main import dgmon as commands
from dgmon.service.api.functions import MODULES, routes_of
from scripts import openapi
from tests.method.builders import Run, file
from tests.stack import plant

ROOT = Path(__file__).parents[1]
ROUTES = [route for name in MODULES for route in routes_of(name) if route.options.get("documented", True)]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    found = re.findall(rf"(?ms)^```{language}\n(.*?)^```", page(name))
    assert found
    return found


def names_under(group, prefix=""):
    for name in group.list_commands(context := click.Context(group)):
        command = group.get_command(context, name)
        yield from names_under(command, f"{prefix}{name} ") if isinstance(command, click.Group) else [prefix + name]


def test_every_command_and_route_is_listed_in_the_guide_and_every_python_name_on_its_page():
    paths = {route.path.replace("/v1/sites/{site_id}", "~") for route in ROUTES}
    listed = set(re.findall(r"`(?:[A-Z]+ |dgmon )?([^`]+)`", re.sub(r"(?s)```.*?```", "", page("api.md"))))
    assert {*names_under(commands), *paths} - listed == set()
    methods = [name for name in vars(dgmon.Client) if not name.startswith("_")]
    assert [name for name in [*dgmon.__all__, *methods] if not re.search(rf"[`.(]{name}\b", page("python.md"))] == []


def test_every_route_has_an_example_that_fits_its_schema():
    """Add a request to scripts/examples/requests.yaml, and run `python -m scripts.examples`."""
    document = openapi.document()
    operations = [operation for methods in document["paths"].values() for operation in methods.values()]
    assert [one["operationId"] for one in operations if "x-codeSamples" not in one] == []
    for operation in operations:
        for part in [*operation["responses"].values(), operation.get("requestBody", {})]:
            for media_type, content in part.get("content", {}).items():
                if "example" in content and media_type.endswith("json"):
                    schema = content["schema"] | {"components": document["components"]}
                    fault = next(jsonschema.Draft202012Validator(schema).iter_errors(content["example"]), None)
                    assert not fault, f"{operation['operationId']}: {fault.message}. Record it again, with --all."


def test_the_stack_serves_its_description_and_a_page_whose_links_all_lead_somewhere(stack):
    described = stack.request("GET", "/openapi.yaml", None).text
    assert f"\nservers:\n- url: {stack.url}\ntags:" in described
    html = stack.request("GET", "/docs", None).text
    places = set(re.findall(r' id="([^"]+)"', html))
    assert set(re.findall(r"operationId: (\w+)", described)) | set(re.findall(r'href="#([^"]+)"', html)) <= places


@pytest.fixture
def examples(stack, tmp_path, monkeypatch):
    """A running stack, and a copy of examples/ as the working folder."""
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "logger"))
    variables = {"DGMON_URL": stack.url, "DGMON_TOKEN": stack.token, "TOKEN": stack.token, "HOME": str(tmp_path)}
    for name, value in (variables | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}).items():
        monkeypatch.setenv(name, value)
    stack.run_in_background()
    yield stack
    stack.wait_until_idle()


def shell(script):
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def sent_from_the_outbox(stack, send):
    Path("outbox").mkdir(exist_ok=True)
    shutil.copy("synthetic_dairy_2025-07-03.csv", "outbox/night [3], a&b.csv")
    send()
    stack.wait_until_idle()
    (receipt,) = stack.get("/v1/sites/example-dairy/uploads", limit=1)["uploads"]
    assert (receipt["filename"], receipt["status"]) == ("night [3], a&b.csv", "processed")
    assert [str(path) for path in Path().glob("*/night*")] == ["sent/night [3], a&b.csv"]


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_a_technicians_and_a_frontends_recipes_work(examples):
    shutil.rmtree("simulation")
    recipes = blocks("sending.md", "sh")
    assert blocks("sending.md", "text")[0].splitlines()[0] in shell("".join(recipes))
    Path("send.sh").write_text(next(recipe for recipe in recipes if "outbox" in recipe))
    Path("dgmon.env").write_text("")
    sent_from_the_outbox(examples, lambda: shell(blocks("sending.md", "cron")[0].split(maxsplit=5)[5]))
    assert shell("".join(blocks("fleet.md", "sh"))).count('"example-dairy"') >= 4


@pytest.mark.skipif(not shutil.which("pwsh"), reason="needs PowerShell")
def test_the_powershell_recipe_works(examples):
    examples.run("site", "put", "dairy.yaml")
    Path("send.ps1").write_text(*blocks("sending.md", "powershell"))
    sent_from_the_outbox(examples, lambda: shell("POWERSHELL_TELEMETRY_OPTOUT=1 pwsh -NoProfile -File send.ps1"))


@pytest.mark.filterwarnings("ignore:.*being recalculated")
def test_a_notebooks_examples_run_and_print_what_the_page_shows(examples, capsys):
    examples.run("site", "put", "dairy.yaml")
    exec("".join(blocks("python.md", "python")), {"url": examples.url, "token": examples.token})
    printed = capsys.readouterr().out
    assert [shown for shown in blocks("python.md", "text") if shown not in printed] == []


def test_the_manuals_mirror_stays_in_step_and_fetches_only_what_changed(stack):
    one, two = (stack.site_with(plant.site(name), [plant.steady(1, 4)]) for name in ("one", "two"))
    exec(*blocks("fleet.md", "python"), names := {"url": stack.url})
    client, mirror, fetched = dgmon.Client(stack.url), names["mirror"], []

    class Counting(dgmon.Client):
        def hourly(self, site, start, end):
            fetched.append(f"{site} {start[:7]}")
            return super().hourly(site, start, end)

    def with_values(hours):
        return hours.filter(pl.sum_horizontal(pl.col("^.*_dq$")) > 0).rows()

    def step():
        stack.settle()
        fetched.clear()
        names["sync"](Counting(stack.url), mirror)
        held = {
            name: sorted(row for hours in own["months"].values() for row in with_values(hours))
            for name, own in mirror.items()
        }
        assert held == {name: with_values(client.hourly(name)) for name in client.sites()["id"]}
        return fetched

    assert step() == []
    before = client.sites()["updated_at"].max()
    march = stack.upload(one, *plant.steady(40))
    assert step() == ["one 2024-03"]
    assert client.sites(updated_since=before)["id"].to_list() == ["one"]
    span = {"channel": "generator_kw", "start": "2024-01-30T06:00", "end": "2024-01-30T09:00"}
    stack.post(f"{two}/corrections", span | {"action": "change", "scale": 1.1, "reason": "drift"})
    assert step() == ["two 2024-01"]
    stack.delete(march)
    stack.upload(two, *plant.steady(1, 4))
    assert (step(), "2024-03" in mirror["one"]["months"]) == (["one 2024-03"], False)
    stack.put_site(plant.site("two", private=True))
    assert (step(), list(mirror)) == ([], ["one"])
    stack.put_site(plant.site("two"))
    assert step() == ["two 2024-01", "two 2024-02"]


def test_each_site_file_on_the_page_about_plants_is_whole_and_its_recipes_give_the_right_amounts():
    plans = {plan.site.id: plan for plan in (checked_site(text.encode()) for text in blocks("plants.md", "yaml"))}
    assert len(plans) == 7 and not any(plan.warnings for plan in plans.values())
    inverter = file([15, 30, 45, 60], name="inverter", ac=[4, 4, 5, 5], p=[-4, -4, 5, 5])
    assert Run(plans["house"], inverter).hours("generator_kwh") == [(4, 3)]
    boiler = file([15, 30, 45, 60], name="boiler", kw=[500] * 4, lb_per_h=[2000] * 4, feed_f=[222] * 4)
    assert Run(plans["mill"], boiler).hours("useful_heat_mbtu") == [(2000, 3)]
