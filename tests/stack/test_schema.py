"""schemathesis makes requests from openapi.yaml: none may give a 5xx, or an answer outside the schema."""

from pathlib import Path

import pytest
import schemathesis
import yaml
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_upkeep import fill

DOCUMENT = yaml.load((Path(__file__).parents[2] / "openapi.yaml").read_text(), yaml.CSafeLoader)
SCHEMA = schemathesis.openapi.from_dict(DOCUMENT)
OPERATIONS = {one.ok().label: one.ok() for one in SCHEMA.get_all_operations()}
CHECKS = [checks.not_a_server_error, checks.status_code_conformance, checks.content_type_conformance]
CHECKS += [checks.response_schema_conformance]


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("stack")) as stack, pytest.MonkeyPatch.context() as patch:
        patch.setattr("dgmon.service.jobs.reports.to_pdf", lambda report: b"%PDF")
        fill(stack)
        stack.site_with(plant.site("second"), [plant.steady(0)])
        upload_id = stack.get("/v1/sites/plant/uploads")["uploads"][-1]["upload_id"]
        stack.real = {"site_id": "plant", "upload_id": upload_id, "month": "2024-01", "version": "1"}
        yield stack


@pytest.mark.parametrize("label", OPERATIONS)
def test_answers_keep_to_the_schema(filled, label):
    operation = OPERATIONS[label]
    # Making valid site files from their schema takes minutes. tests/test_fuzz.py covers them.
    is_site_file = operation.definition.raw["operationId"] in ("put_site", "try_settings")
    given_body = {"body": plant.site("second"), "media_type": "application/json"} if is_site_file else {}
    if "/simulations" in operation.path:
        given_body = {"body": {"kind": "cogeneration", "rated_kw": 180}, "media_type": "application/json"}
    modes = [GenerationMode.POSITIVE] + [GenerationMode.NEGATIVE] * bool(list(operation.query) and not given_body)

    @seed(4)
    @settings(
        max_examples=12, deadline=None, database=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
    )
    @given(st.one_of(*(operation.as_strategy(generation_mode=mode, **given_body) for mode in modes)), st.integers(0, 4))
    def ask(case, roll):
        if roll < 4:  # made-up ids would give nothing but 404
            real = filled.real | ({"site_id": "second"} if is_site_file else {})
            case.path_parameters = {name: real.get(name, value) for name, value in (case.path_parameters or {}).items()}
        headers = {"Authorization": f"Bearer {filled.token}"}
        answer = case.call(filled.url, filled.http, headers, allow_redirects=False)
        case.validate_response(answer, checks=CHECKS)

    ask()
    if operation.method.upper() != "GET":
        filled.settle()
