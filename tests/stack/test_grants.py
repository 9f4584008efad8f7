"""What a manager may grant and move, and when a grant ends."""

import pytest

from benchmarks.meter import metered
from dgmon.core.timezones import DAY_MS, now_ms, utc_text
from dgmon.service.store import credentials, journal
from dgmon.service.store.events import JournalChange, new_id
from tests.stack.harness import Harness
from tests.stack.payee import days, file, site

STAFF = "staff@example.org"


def in_days(count):
    return utc_text(now_ms() + count * DAY_MS)


def member(site_id, programme="CHP", **keys):
    return site(site_id, about={"programme": programme} if programme else {}, **keys)


def token(stack, role="manager", by=..., status=None, **scope):
    return stack.post("/v1/tokens", {"role": role} | scope, by, status).get("token")


@pytest.fixture
def stack(stack):
    for document in (member("a"), member("b", private=True), member("c", "Solar", private=True), member("d", None)):
        stack.put_site(document)
    return stack


def test_a_manager_registers_promotes_locks_and_closes_and_the_audit_trail_names_them(stack, quick_reports):
    stack.post("/v1/people", {"email": "Staff@Example.org", "role": "manager", "programme": "CHP"})
    session, _ = credentials.open_session(stack.cloud, STAFF)
    stack.put_site(member("new", "Solar"), session, 403)
    stack.put_site(member("new", None), session, 403)
    stack.put_site(member("c"), session, 403)
    path = stack.put_site(member("new", stage="staging"), session, 201)
    stack.put_site(member("new", locked=True), session, staging_data="keep")
    stack.upload(path, *file(0, 1), session)
    statement = stack.post(f"{path}/statements", days(0, 1) | {"reason": "due"}, session)
    stack.settle()
    stack.post(f"{path}/statements/{statement['statement_id']}/void", {"reason": "a slip", "paid": False}, session)
    assert {event["by"] for event in stack.get(f"{path}/audit")["events"]} == {STAFF, "dgmon"}


def test_an_editor_of_a_programme_registers_nothing(stack):
    stack.put_site(member("new"), token(stack, "edit", programme="CHP"), 403)
    stack.put_site(member("new"), token(stack, "edit"), 403)


@pytest.mark.parametrize(
    ("own", "asked", "status"),
    [
        ({"programme": "CHP"}, {"programme": "chp"}, 201),
        ({"programme": "CHP"}, {"sites": ["a", "b"]}, 201),
        ({"programme": "CHP"}, {"sites": ["a", "c"]}, 403),
        ({"programme": "CHP"}, {"sites": ["absent"]}, 403),
        ({"programme": "CHP"}, {"programme": "Solar"}, 403),
        ({"programme": "CHP"}, {}, 403),
        ({"sites": ["a", "b"]}, {"sites": ["b"]}, 201),
        ({"sites": ["a", "b"]}, {"programme": "CHP"}, 403),
        ({"sites": ["a", "b"]}, {"sites": []}, 400),
        ({}, {}, 201),
        ({"expires": in_days(9)}, {"expires": in_days(8)}, 201),
        ({"expires": in_days(9)}, {"expires": in_days(10)}, 403),
        ({"expires": in_days(9)}, {}, 403),
    ],
    ids=lambda given: str(given).partition("T")[0],
)
def test_a_manager_grants_nothing_wider_or_longer_than_their_own(stack, own, asked, status):
    manager = token(stack, **own)
    token(stack, "read", manager, status, **asked)
    stack.post("/v1/people", {"email": STAFF, "role": "manager"} | asked, manager, status)
    if "expires" in own:
        stack.post("/v1/sites/a/tokens", {"role": "upload"} | asked, manager, status)


def test_a_manager_sees_and_revokes_only_what_lies_within_their_sites(stack):
    manager = token(stack, programme="CHP", label="own")
    made = {
        label: stack.post("/v1/tokens", {"role": "edit", "label": label} | scope)["token_id"]
        for label, scope in (("inside", {"sites": ["a"]}), ("astride", {"sites": ["a", "c"]}), ("all", {}))
    }
    stack.post("/v1/sites/b/tokens", {"role": "upload", "label": "modem"})
    listed = stack.get("/v1/tokens", manager, with_site_tokens=True)["tokens"]
    assert [(one["label"], bool(one["last_used_at"])) for one in listed] == [
        ("own", True),
        ("inside", False),
        ("modem", False),
    ]
    for label, status in (("astride", 404), ("all", 404), ("inside", 204), ("inside", 204)):
        stack.delete(f"/v1/tokens/{made[label]}", manager, status)


def test_where_a_programme_has_a_grant_only_its_manager_moves_a_site_in_or_out(stack):
    editor = token(stack, "edit", sites=["a", "d"])
    stack.put_site(member("d", "Solar"), editor)
    stack.put_site(member("d", None), editor)
    token(stack, "read", programme="CHP")
    for caller in (editor, token(stack, sites=["a", "d"])):
        stack.put_site(member("d", " chp"), caller, 403)
        stack.put_site(member("a", None), caller, 403)
    stack.put_site(member("a", "chp"), editor)
    manager = token(stack, programme="CHP")
    stack.put_site(member("b", None, private=True), manager, 200)
    stack.get("/v1/sites/b", manager, 404)


def test_a_token_and_a_session_expire(stack, monkeypatch):
    brief = token(stack, "read", expires=in_days(1))
    stack.post("/v1/people", {"email": STAFF, "role": "read"})
    session, _ = credentials.open_session(stack.cloud, STAFF)
    for later_ms, statuses in ((0, (200, 200)), (credentials.SESSION_MS, (200, 401)), (DAY_MS, (401, 401))):
        monkeypatch.setattr(credentials, "now_ms", lambda later_ms=later_ms: now_ms() + later_ms)
        for credential, status in zip((brief, session), statuses, strict=True):
            stack.get("/v1/me", credential, status)
    token(stack, "read", status=400, expires=in_days(-1))


def test_a_person_has_all_their_grants_and_revoking_one_ends_their_sessions(stack):
    first, _ = (
        stack.post("/v1/people", {"email": STAFF} | grant)
        for grant in ({"role": "edit", "sites": ["b"]}, {"role": "read", "programme": "Solar"})
    )
    session, _ = credentials.open_session(stack.cloud, STAFF)
    found = stack.get("/v1/sites", session, include_hidden=True, own_first=True)["sites"]
    assert [one["id"] for one in found] == ["b", "c", "a", "d"]
    stack.put_site(member("c", "Solar"), session, 403)
    stack.get("/v1/me", session[:-1] + ("1" if session.endswith("0") else "0"), 401)
    stack.delete(f"/v1/people/{first['grant_id']}")
    stack.get("/v1/me", session, 401)
    again, _ = credentials.open_session(stack.cloud, STAFF)
    stack.get("/v1/sites/b", again, 404)
    stack.delete("/v1/sessions/current", again)
    stack.get("/v1/me", again, 401)


def test_a_grant_that_expires_leaves_a_session_its_other_grants(stack, monkeypatch):
    stack.post("/v1/people", {"email": STAFF, "role": "read", "sites": ["b"]})
    stack.post("/v1/people", {"email": STAFF, "role": "read", "sites": ["c"], "expires": in_days(1 / 24)})
    session, _ = credentials.open_session(stack.cloud, STAFF)
    stack.get("/v1/sites/c", session)
    monkeypatch.setattr(credentials, "now_ms", lambda: now_ms() + DAY_MS // 20)
    stack.get("/v1/sites/b", session)
    stack.get("/v1/sites/c", session, 404)


def test_a_manager_of_one_site_has_no_managers_rights_where_they_only_edit(stack):
    stack.post("/v1/people", {"email": STAFF, "role": "manager", "sites": ["a"]})
    stack.post("/v1/people", {"email": STAFF, "role": "edit", "programme": "CHP"})
    session, _ = credentials.open_session(stack.cloud, STAFF)
    token(stack, "read", session, 201, sites=["a"])
    token(stack, "read", session, 403, sites=["b"])
    token(stack, "read", session, 403, programme="CHP")
    stack.put_site(member("a", None), session, 403)
    stack.put_site(member("new"), session, 403)


def test_one_token_is_for_all_the_sites_that_the_command_names(stack):
    made = stack.run("token", "create", "--role", "edit", "--site", "b", "--site", "c", "--expires", "2199-01-01")
    (grant,) = stack.get("/v1/me", made.stdout.strip())["grants"]
    assert (grant["sites"], grant["expires"][:10]) == (["b", "c"], "2199-01-01")
    assert "b, c; until 2199-01-01T00:00; last used" in stack.run("token", "list", "--all").stdout
    assert 'no site "bb". The nearest is "b"' in str(
        stack.run("token", "create", "--role", "edit", "--site", "a", "--site", "bb").exception
    )
    stack.run("person", "grant", STAFF, "--role", "read", "--programme", "CHP")
    grant_id, *rest = stack.run("person", "list").stdout.split()
    assert STAFF in rest and stack.run("person", "revoke", grant_id).exit_code == 0
    assert stack.get("/v1/people")["people"] == []


def test_grants_survive_a_rebuild_and_export_and_import(stack, tmp_path):
    kept, revoked = token(stack, programme="CHP"), stack.post("/v1/tokens", {"role": "manager"})
    stack.delete(f"/v1/tokens/{revoked['token_id']}")
    stack.post("/v1/people", {"email": STAFF, "role": "edit", "sites": ["c"], "expires": "2199-01-01"})
    people = stack.get("/v1/people")

    def check(other):
        other.wait_until_idle()
        other.get("/v1/sites/b/audit", kept)
        other.get("/v1/sites/c/audit", kept, 403)
        other.get("/v1/me", revoked["token"], 401)
        assert other.get("/v1/people") == people

    assert stack.run("export", tmp_path / "export").exit_code == 0
    table = stack.cloud.table
    for partition in ("grants", "site#_fleet"):
        table.write(partition, dict.fromkeys(key for key, _ in table.between(partition, "0", "~")))
    stack.run_in_background()
    assert stack.run("rebuild").exit_code == 0
    check(stack)
    with Harness(tmp_path / "other") as other:
        other.run_in_background()
        assert other.run("import", tmp_path / "export").exit_code == 0
        check(other)


def test_a_request_costs_no_more_calls_with_a_thousand_grants_than_with_one(stack):
    own = token(stack, programme="CHP")
    stack.post("/v1/people", {"email": STAFF, "role": "edit", "programme": "CHP"})
    session, _ = credentials.open_session(stack.cloud, STAFF)

    def costs():
        found = []
        for credential in (own, session) * 2:  # the first use of each is noted
            with metered(stack) as usage:
                stack.get("/v1/sites/b", credential)
            found.append((usage.calls, usage.units["read unit"]))
        with metered(stack) as usage:
            token(stack, "read", own, sites=["a"])
        return found[2:], usage.calls

    costs()
    before = costs()
    many = {new_id(): {"role": "read", "sites": ["a"], "sha256": "0"} for _ in range(1000)}
    journal.append(stack.cloud, "_fleet", "admin", lambda _: JournalChange(kind="token", added=many))
    assert costs() == before


def test_granting_again_with_an_expiry_ends_the_endless_grant(stack):
    grant = {"email": STAFF, "role": "edit", "programme": "CHP"}
    other = stack.post("/v1/people", grant | {"role": "read"})
    endless = stack.post("/v1/people", grant)
    assert stack.post("/v1/people", grant) == endless
    limited = stack.post("/v1/people", grant | {"programme": "chp", "expires": in_days(1)})
    assert [held["grant_id"] for held in stack.get("/v1/people")["people"]] == [other["grant_id"], limited["grant_id"]]


def test_the_lists_say_who_made_and_who_revoked_a_grant_within_the_callers_sites(stack):
    manager = token(stack, programme="CHP", label="office")
    for site_id, by in (("a", manager), ("c", ...)):
        made = stack.post("/v1/people", {"email": STAFF, "role": "edit", "sites": [site_id]})
        stack.delete(f"/v1/people/{made['grant_id']}", by, reason="has left")
    (held,) = stack.get("/v1/people", manager, with_revoked=True)["people"]
    assert (held["sites"], held["created_by"], held["revoked"]["reason"]) == (["a"], "admin", "has left")
    assert held["revoked"]["by"].startswith("office")
    assert "by admin; has left" in stack.run("person", "list", "--revoked").stdout


def test_a_grant_that_holds_at_no_site_yet_is_warned_of(stack):
    def warned(*scope):
        return stack.run("person", "grant", STAFF, "--role", "manager", *scope).stderr

    assert 'No site is in the programme "Sollar" yet. The nearest is "Solar"' in warned("--programme", "Sollar")
    assert 'There is no site "bb" yet' in warned("--site", "a", "--site", "bb")
    assert warned("--programme", "solar") == warned("--site", "b") == ""


def test_a_statement_keeps_its_programme_when_the_site_moves(stack, quick_reports):
    stack.upload("/v1/sites/a", *file(0, 1))
    stack.post("/v1/sites/a/statements", days(0, 1) | {"reason": "due"})
    stack.settle()
    stack.put_site(member("a", "Solar"))
    stack.settle()
    (row,) = stack.get("/v1/statements", programme="Solar")["statements"]
    assert (row["programme"], row["due_usd"]) == ("CHP", 240)
    assert 'has left the programme "CHP"' in row["note"]
    (warning,) = stack.post("/v1/sites/a/dry-runs/settings", member("a", None))["warnings"]
    assert 'from the programme "Solar" to no programme' in warning
