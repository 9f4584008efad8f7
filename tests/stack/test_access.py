"""Who may do what, and what nobody else can see."""

import base64
import json
import logging
import re
from urllib.parse import parse_qs, urlsplit

import pytest

from dgmon.core import limits
from dgmon.service.api.functions import MODULES, routes_of
from dgmon.service.aws.telemetry import logger
from dgmon.service.store import credentials
from tests.stack import plant
from tests.stack.harness import Harness

#: Written out here, so that a slip in a route's own declaration cannot pass. ~ is a site's path.
LEAST_ROLE = {
    "anyone": """GET ~/headlines; GET /v1/catalogue; GET /v1/sign-in; POST /v1/sessions; DELETE /v1/sessions/current;
        GET /v1/health; GET /v1/me; GET /v1/sites; GET ~; GET ~/hourly; GET ~/summary; GET ~/flags;
        GET ~/intervals; GET ~/download; GET ~/performance; GET ~/log; GET ~/reports; GET ~/reports/{month};
        GET /v1/summary; GET /v1/performance; GET ~/peers; GET /v1/sites.geojson; GET /v1/map; GET ~/changes;
        GET /v1/load; GET /v1/load/sample-size; GET ~/load; GET ~/load/weather; GET ~/load/cogeneration;
        GET ~/load/wind; GET ~/load/solar; GET ~/bills; GET ~/bills/comparison; GET ~/anomalies; GET ~/totals;
        GET ~/notes; GET ~/expected; GET /v1/totals""",
    "upload": "POST ~/files; POST ~/uploads; GET ~/uploads; GET ~/uploads/{upload_id}",
    "edit": """PUT ~; GET ~/settings; GET ~/settings/{version}; GET ~/uploads/{upload_id}/file;
        DELETE ~/uploads/{upload_id}/withdrawal;
        DELETE ~/uploads/{upload_id}; DELETE ~/withdrawals/{withdrawal_id}; POST ~/log; DELETE ~/log/{entry_id};
        GET ~/statements; GET ~/statements/{statement_id}; GET ~/statements/{statement_id}/document; GET ~/trace;
        GET ~/account; GET /v1/statements; GET ~/savings;
        GET ~/stops; POST ~/corrections; GET ~/corrections; DELETE ~/corrections/{correction_id}; GET ~/audit;
        POST ~/dry-runs/settings; POST ~/dry-runs/correction; GET ~/commissioning; POST ~/bills;
        GET ~/metering; POST ~/drafts;
        POST ~/simulations; POST ~/simulations/calibration; POST ~/simulations/population;
        POST ~/anomalies/{anomaly_id}/dismissal; DELETE ~/anomalies/{anomaly_id}/dismissal;
        DELETE ~/bills/{bill_id}; GET /v1/alarms; POST ~/alarms/{alarm_id}/snooze; DELETE ~/alarms/{alarm_id}/snooze""",
    "manager": """POST /v1/drafts; POST /v1/drafts/preview; POST ~/tokens; GET ~/tokens; DELETE ~/tokens/{token_id};
        POST /v1/tokens; GET /v1/tokens; DELETE /v1/tokens/{token_id};
        POST /v1/people; GET /v1/people; DELETE /v1/people/{grant_id};
        POST ~/statements; POST ~/dry-runs/statement; POST ~/statements/{statement_id}/void; POST ~/account/balance;
        GET ~/mail; GET /v1/programme-reports; GET /v1/programme-reports/{month}""",
    "admin": """POST /v1/jobs/{job}; POST /v1/rebuilds; GET /v1/rebuilds/{rebuild_id}; GET /v1/dead-letters;
        POST /v1/dead-letters/replay; GET /v1/archive; POST /v1/archive""",
}
ROLES = list(LEAST_ROLE)
ROUTES = {request.strip(): role for role, requests in LEAST_ROLE.items() for request in requests.split(";")}
#: The site "plant" lies inside each of these, and "secret" outside all but the last.
SCOPES = {"list": {"sites": ["plant", "trial"]}, "programme": {"programme": "chp"}, "all": {}}
CONTACT = {"name": "Owner", "email": "owner@example.org"}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    with Harness(tmp_path_factory.mktemp("stack")) as stack:
        hidden = {"about": {"state": "AK", "city": "Hiddenville"}}
        for document in (
            plant.site(contacts=[CONTACT], about={"programme": "CHP"}),
            plant.site("secret", private=True, **hidden),
            plant.site("trial", stage="staging", **hidden),
        ):
            stack.site_with(document, [plant.steady(0)])
        stack.tokens = {"anyone": None, "admin": stack.token}
        for name, site_id, role in (
            ("upload", "plant", "upload"),
            ("edit", "plant", "edit"),
            ("other", "secret", "edit"),
            ("read", "plant", "read"),
            ("manager", "plant", "manager"),
        ):
            stack.tokens[name] = stack.post(f"/v1/sites/{site_id}/tokens", {"role": role})["token"]
        stack.tokens["read all"] = stack.post("/v1/tokens", {"role": "read"})["token"]
        stack.scoped = {
            (role, scope): stack.post("/v1/tokens", {"role": role} | SCOPES[scope])["token"]
            for role in ("upload", "read", "edit", "manager")
            for scope in SCOPES
        }
        for role, scope in list(stack.scoped):
            stack.post("/v1/people", {"email": f"{role}-{scope}@example.org", "role": role} | SCOPES[scope])
        yield stack


def ask(stack, request, role, site_id="plant"):
    """`role` names one of the fleet's tokens, or is a token."""
    method, path = re.sub(r"{\w+}", "x", request.replace("~", f"/v1/sites/{site_id}")).split()
    token = stack.tokens.get(role, role)
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return stack.http.request(method, stack.url + path, headers=headers, allow_redirects=False)


def test_the_table_lists_every_route():
    routes = [route for name in MODULES for route in routes_of(name) if route.options.get("documented", True)]
    assert {f"{route.method} {route.path.replace('/v1/sites/{site_id}', '~')}" for route in routes} == set(ROUTES)


@pytest.mark.parametrize("role", [*ROLES, "other"])
def test_every_route_with_every_role(fleet, role):
    for request, least in ROUTES.items():
        own = ("anyone" if "~" in request else "edit") if role == "other" else role
        status = ask(fleet, request, role).status_code
        if ROLES.index(own) >= ROLES.index(least):
            assert status not in (401, 403, 500), request
        else:
            assert status == (401 if role == "anyone" else 403), request


@pytest.mark.parametrize(("role", "site_id"), [("read", "plant"), ("read all", "secret")])
def test_a_read_token_sees_what_an_editor_does_and_changes_nothing(fleet, role, site_id):
    assert ask(fleet, "GET ~/audit", role, site_id).status_code == 200
    for request, least in ROUTES.items():
        assert (ask(fleet, request, role, site_id).status_code != 403) == allows("read", request, least), request


def allows(role, request, least):
    if role == "read":
        return least == "anyone" or (request.startswith(("GET", "POST ~/simulations")) and least in ("upload", "edit"))
    return ROLES.index(role) >= ROLES.index(least)


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("role", ["upload", "read", "edit", "manager"])
def test_every_route_with_every_role_inside_and_outside_every_scope(fleet, role, scope):
    """Inside, a token and a person's session take turns."""
    token = fleet.scoped[role, scope]
    session, _ = credentials.open_session(fleet.cloud, f"{role}-{scope}@example.org")
    for number, (request, least) in enumerate(ROUTES.items()):
        if request == "DELETE /v1/sessions/current":
            continue
        inside, outside = (token, session) if number % 2 else (session, token)
        status = ask(fleet, request, inside).status_code
        assert (status == 403, status in (401, 500)) == (not allows(role, request, least), False), request
        if "~" in request and scope != "all":
            assert ask(fleet, request, outside, "secret").status_code == (404 if least == "anyone" else 403), request


@pytest.mark.parametrize(("scope", "hidden"), [("list", {"trial"}), ("programme", set()), ("all", {"secret", "trial"})])
def test_answers_that_span_sites_have_the_public_ones_and_the_callers_own(fleet, scope, hidden):
    fleet.run_job("freshness", "2024-03-01")
    for path in ("sites", "sites.geojson", "summary", "totals", "load"):
        text = fleet.request("GET", f"/v1/{path}?include_hidden=true", fleet.scoped["edit", scope]).text
        assert set(re.findall("plant|secret|trial", text)) == {"plant", *hidden}, path
    alarms = fleet.get("/v1/alarms", fleet.scoped["edit", scope])["alarms"]
    assert {alarm["site"] for alarm in alarms} == {"plant", *hidden}


def test_a_token_for_every_site_survives_export_and_import_and_dies_when_revoked(stack, tmp_path):
    path = stack.put_site(plant.site(private=True))
    kept, revoked = (stack.post("/v1/tokens", {"role": "read", "label": label}) for label in ("auditor", "gone"))
    stack.delete(f"/v1/tokens/{revoked['token_id']}")
    assert stack.run("export", tmp_path / "export").exit_code == 0
    with Harness(tmp_path / "other") as other:
        other.run_in_background()
        assert other.run("import", tmp_path / "export").exit_code == 0
        other.wait_until_idle()
        assert other.get(path, kept["token"])["id"] == "plant"
        other.get(path, revoked["token"], 401)
        assert [one["label"] for one in other.get("/v1/tokens")["tokens"]] == ["auditor"]


@pytest.mark.parametrize("site_id", ["secret", "trial"])
@pytest.mark.parametrize("role", ["anyone", "edit", "read", "manager"])
def test_a_hidden_site_answers_just_as_one_that_does_not_exist(fleet, site_id, role):
    for request in [*(request for request in ROUTES if "~" in request), "GET /v1/load?sites=plant,SITE"]:
        hidden, absent = (ask(fleet, request.replace("SITE", name), role, name) for name in (site_id, "absent"))
        assert hidden.status_code in (401, 403, 404), request
        assert hidden.text.replace(site_id, "absent") == absent.text, request


def test_hidden_sites_are_in_no_search_facet_or_fleet_figure(fleet):
    for path in ("/v1/sites?include_hidden=true", "/v1/sites?q=hiddenville", "/v1/load?include_hidden=true"):
        assert not re.search("secret|trial|AK|Hiddenville", fleet.request("GET", path, None).text)
    found = fleet.get("/v1/sites", fleet.tokens["other"], include_hidden="true")["sites"]
    assert [site["id"] for site in found] == ["plant", "secret"]


def test_contacts_are_for_editors_and_auditors_alone(fleet):
    shown = [role for role in fleet.tokens if "owner@example.org" in ask(fleet, "GET ~", role).text]
    assert shown == ["admin", "edit", "read", "manager", "read all"]


def test_hidden_sites_are_listed_only_on_request_even_for_the_admin(fleet):
    assert [site["id"] for site in fleet.get("/v1/sites")["sites"]] == ["plant"]


def test_a_bills_cost_and_note_are_for_editors_and_auditors_alone(fleet):
    bill = {"start": "2024-01-01", "end": "2024-02-01", "channel": "generator_kwh", "amount": 5}
    fleet.post("/v1/sites/plant/bills", [bill | {"cost_usd": 4321.5, "note": "account 77"}])
    fleet.settle()
    answers = {role: ask(fleet, "GET ~/bills", role).text for role in fleet.tokens}
    for private in ("4321.5", "account 77"):
        assert [role for role, text in answers.items() if private in text] == [
            "admin",
            "edit",
            "read",
            "manager",
            "read all",
        ]


@pytest.mark.parametrize("role", ["admin", "upload", "edit", "read all"])
def test_a_token_with_one_wrong_digit_in_its_secret_is_refused(fleet, role):
    token = fleet.tokens[role]
    fleet.get("/v1/me", token, 200)
    fleet.get("/v1/me", token[:-1] + ("1" if token.endswith("0") else "0"), 401)


def test_basic_authentication_which_a_browser_repeats_by_itself_is_for_uploads_alone(fleet):
    password = ("logger", fleet.tokens["edit"])
    fleet.request("GET", "/v1/sites/plant/uploads", None, 200, auth=password)
    fleet.request("GET", "/v1/sites/plant/settings", None, 401, auth=password)


def test_no_shared_cache_may_keep_an_answer_to_a_token(fleet):
    for request in (request for request in ROUTES if request.startswith("GET")):
        headers = ask(fleet, request, "admin", "secret").headers
        assert headers["Cache-Control"] in ("no-store", "private, no-cache"), request
        assert "Authorization" in headers["Vary"], request


def test_an_editors_copy_is_not_confirmed_to_the_public(fleet):
    editors_copy = {"If-None-Match": ask(fleet, "GET ~", "edit").headers["ETag"]}
    fleet.request("GET", "/v1/sites/plant", fleet.tokens["edit"], 304, editors_copy)
    fleet.request("GET", "/v1/sites/plant", None, 200, editors_copy)


def test_a_link_to_a_senders_file_lasts_a_quarter_of_an_hour_and_is_saved_and_never_shown(fleet):
    upload_id = fleet.get("/v1/sites/secret/uploads")["uploads"][0]["upload_id"]
    link = ask(fleet, f"GET ~/uploads/{upload_id}/file", "admin", "secret").headers["Location"]
    signed = parse_qs(urlsplit(link).query)
    assert signed["X-Amz-Expires"] == ["900"]
    assert signed["response-content-disposition"][0].startswith("attachment;")


def test_a_token_works_at_once_is_neither_stored_nor_logged_and_dies_when_revoked(stack, caplog):
    path = stack.put_site(plant.site())
    logging.getLogger(logger.name).addHandler(caplog.handler)
    made = stack.post(f"{path}/tokens", {"role": "upload", "label": "gateway"})
    stack.upload(path, *plant.steady(0), token=made["token"])
    stack.settle()
    assert [one["label"] for one in stack.get(f"{path}/tokens")["tokens"]] == ["gateway"]
    stack.delete(f"{path}/tokens/{made['token_id']}")
    stack.get(f"{path}/uploads", made["token"], 401)
    logging.getLogger(logger.name).removeHandler(caplog.handler)
    stored = b"".join(file.read_bytes() for _, file in stack.folder.objects())
    assert made["token_id"].encode() in stored
    assert made["token"][-64:].encode() not in stored + caplog.text.encode()


def test_a_form_is_bound_to_one_key_a_size_and_a_short_life(fleet):
    form = fleet.post("/v1/sites/plant/uploads", {"filename": "../../other/${filename}.csv"})
    conditions = json.loads(base64.b64decode(form["fields"]["policy"]))["conditions"]
    assert ["content-length-range", 0, limits.FILE_BYTES] in conditions
    assert {"key": f"forms/plant/{form['upload_id']}/..%2F..%2Fother%2F%24%7Bfilename%7D.csv"} in conditions
    other = form["fields"] | {"key": "raw/secret/a.csv"}
    fleet.request("POST", form["url"], None, 403, data=other, files={"file": b"x"})


def test_an_editor_cannot_register_another_site_or_promote_their_own(stack):
    path = stack.put_site(plant.site(stage="staging"))
    token = stack.post(f"{path}/tokens", {"role": "edit"})["token"]
    stack.put_site(plant.site("another"), token, 403)
    stack.put_site(plant.site(), token, 403, staging_data="keep")
