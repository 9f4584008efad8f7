"""A calculation that fails for good is told to the site's users, and one that a retry mends is not."""

import pytest

import dgmon
from dgmon.core.timezones import now_ms
from dgmon.emulator.template import QUEUE, Template
from dgmon.service.aws.handling import TRIES
from dgmon.service.aws.messages import Recalculation
from dgmon.service.pipeline import aggregate
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import sites
from tests.stack import plant

CAUSE = "a secret of the stack"
CURSED = plant.site(name="Cursed")


def fail_for_the_cursed(monkeypatch, step="calculate"):
    """Makes a property or method of `Workspace` raise for a site with the settings `CURSED`."""
    original = getattr(Workspace, step)

    def failing(work):
        if work.site.plan.site.name == CURSED["name"]:
            raise KeyError(CAUSE)
        return original.__get__(work)

    monkeypatch.setattr(Workspace, step, property(failing))


def give_up(stack):
    stack.drain()
    assert len(stack.failures) >= TRIES
    stack.failures.clear()


def kinds(receipt):
    return [problem["kind"] for problem in receipt["problems"]]


def test_the_last_try_is_the_one_that_the_template_allows():
    policies = [queue.get("RedrivePolicy") for queue in Template("first", {}).of_type(QUEUE).values()]
    assert {policy["maxReceiveCount"] for policy in policies if policy} == {TRIES}


@pytest.mark.parametrize("step", ["calculate", "neighbours"], ids=["in the calculation", "before the file is indexed"])
def test_a_failure_is_told_without_its_cause_until_new_settings_mend_it(stack, monkeypatch, step):
    path = stack.site_with(CURSED, [])
    etag = stack.request("GET", path, None).headers["ETag"]
    fail_for_the_cursed(monkeypatch, step)
    receipt = stack.upload(path, *plant.steady(0))
    give_up(stack)
    public = stack.request("GET", path, None, 200, headers={"If-None-Match": etag})
    failure = public.json()["calculation_failure"]
    assert "dgmon replay" in failure["message"]
    assert not failure["retrying"]
    told = stack.get(receipt)
    assert (told["status"], kinds(told)) == ("pending", ["calculation-failed"])
    assert not any(word in public.text + str(told) for word in (CAUSE, "KeyError"))

    stack.put_site(plant.site())
    assert stack.get(path)["calculation_failure"]["retrying"]
    assert kinds(stack.get(receipt)) == []
    stack.settle()
    assert (stack.get(path)["calculation_failure"], stack.get(receipt)["status"]) == (None, "processed")
    assert stack.csv(f"{path}/hourly", detail="true") == plant.processed(plant.site(), [plant.steady(0)])


def test_those_who_wait_are_told_and_a_replay_clears_it(stack, monkeypatch, tmp_path):
    path, (name, content) = stack.site_with(CURSED, []), plant.steady(0)
    (tmp_path / name).write_bytes(content)
    fail_for_the_cursed(monkeypatch)
    pauses = []

    def waiting(patience_s):
        give_up(stack)
        for pause in range(3):
            pauses.append(pause)
            yield

    monkeypatch.setattr("dgmon.client.waiting", waiting)
    result = stack.run("upload", "--site", "plant", tmp_path / name)
    assert (result.exit_code, pauses) == (1, [0])
    assert "it does not count yet. The site's calculation has failed" in str(result.exception)
    with pytest.warns(UserWarning, match="plant: The site's calculation has failed"):
        dgmon.Client(stack.url).hourly("plant")
    assert stack.post(f"{path}/dry-runs/settings", plant.site(), status=409)["code"] == "calculation-failed"
    assert stack.post(f"{path}/dry-runs/settings", plant.site(), compare="false")["difference_count"] == 1

    later = stack.upload(path, *plant.steady(1))
    assert kinds(stack.get(later)) == []
    monkeypatch.undo()
    stack.post("/v1/dead-letters/replay")
    stack.settle()
    assert stack.get(path)["calculation_failure"] is None
    assert [receipt["status"] for receipt in stack.get(f"{path}/uploads")["uploads"]] == ["processed"] * 2


def test_a_fault_that_the_last_try_mends_is_never_told(stack, monkeypatch):
    path, calculate, told = stack.site_with(plant.site(), []), Workspace.calculate, []

    def flaky(work, span):
        told.append(sites.find(stack.cloud, "plant").failure)
        if len(told) < TRIES:
            raise KeyError(CAUSE)
        return calculate(work, span)

    monkeypatch.setattr(Workspace, "calculate", flaky)
    receipt = stack.upload(path, *plant.steady(0))
    stack.drain()
    stack.failures.clear()
    assert told == [None] * TRIES
    assert stack.get(receipt)["status"] == "processed"
    assert sites.find(stack.cloud, "plant").noted_failure is None


def test_a_last_try_that_lambda_kills_counts_as_failed_from_its_deadline(stack):
    path, task = stack.site_with(plant.site(), []), Recalculation(site="plant")
    for deadline_ms, is_told in ((now_ms() + 900_000, False), (now_ms(), True)):
        aggregate._note_last_try(stack.cloud, task, deadline_ms)  # all that such a run leaves behind
        assert bool(stack.get(path)["calculation_failure"]) == is_told
