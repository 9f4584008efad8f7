"""Simulation on a site's stored hours, and what keeps its results out of them."""

import csv
import json

import yaml

from dgmon.analysis.simulation.outputs import site_file
from dgmon.analysis.simulation.params import RunQuestion
from dgmon.analysis.simulation.running import run
from dgmon.core import limits
from tests.research.builders import source
from tests.simulation.builders import ENGINE, system
from tests.stack import plant


def test_a_stored_site_calibrates_a_system_that_then_runs_alone_and_in_a_population(stack, monkeypatch):
    path = stack.site_with(plant.site(), [plant.steady(0, days=2)])
    token, before = stack.post(f"{path}/tokens", {"role": "read"})["token"], stack.results(path)
    fitted = stack.post(f"{path}/simulations/calibration", {"kind": "cogeneration", "rated_kw": 100}, token)
    assert fitted["system"]["part_load"][-1] == {"load": 1, "efficiency": 0.25}
    alone = stack.post(f"{path}/simulations", fitted["system"], token)
    assert (alone["simulated"], alone["validation"]["status"]) == (True, "validated")
    assert alone["totals"]["generator_kwh"] == 100 * alone["hours"] >= 4800
    text = "kind: cogeneration\nrated_kw: 200\n"
    hours = stack.request("POST", f"{path}/simulations?format=csv&end=2024-01-30", token, data=text).text
    assert {(row["purchased_kwh"], row["dgmon_simulated"]) for row in csv.DictReader(hours.splitlines())} == {
        ("-200", "1")
    }
    many = stack.post(f"{path}/simulations/population", ENGINE, token, customers=30, on_peak="12-18")
    assert many["system_peak"]["saved_kw"]["value"] == 3000
    assert stack.results(path) == before

    def refusal(route, body, status, **query):
        return stack.post(f"{path}/simulations{route}", body, token, status, **query)["detail"]

    assert "wind_speed_m_s" in refusal("", {"kind": "wind-turbine", "rated_kw": 5}, 400)
    assert "may have 732" in refusal("", ENGINE, 422, start="2020-01-01")
    assert "may have 18" in refusal("/population", ENGINE, 422, customers=limits.CUSTOMERS, start="2024-01-01")
    monkeypatch.setattr("dgmon.service.api.routes.simulations._RESERVE_MS", 10**9)
    assert "takes too long" in refusal("", ENGINE, 422)


def test_simulated_hours_never_become_those_of_a_real_site(stack):
    hours = run(system(ENGINE), source(facility_kwh=[150] * 3), RunQuestion()).hours
    document, file = yaml.safe_load(site_file(system(ENGINE), hours)), ("hours.csv", hours.as_csv().encode())

    def values(path):
        return [row["generator_kwh"] for row in stack.get(f"{path}/hourly")["rows"] if row["generator_kwh"]]

    real = stack.site_with(document | {"id": "real", "synthetic": False}, [file])
    assert "these hours are simulated" in json.dumps(stack.get(f"{real}/uploads"))
    made_up = stack.site_with(document, [file])
    assert (values(real), values(made_up)) == ([], [100] * 3)
    stack.put_site(document | {"synthetic": False})
    stack.settle()
    assert values(made_up) == []
