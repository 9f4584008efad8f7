"""A journal with a gap is never exported, imported or rebuilt as if it were whole."""

import json

import pytest

from dgmon.service.store import keys
from tests.stack import plant
from tests.stack.harness import Harness
from tests.stack.test_changes import DOUBLING

PATH = "/v1/sites/plant"


def correct_twice(stack):
    stack.put_site(plant.site())
    for value in (1, 2):
        stack.post(f"{PATH}/corrections", DOUBLING | {"value": value})
    stack.settle()


def values(stack):
    return [one["value"] for one in stack.get(f"{PATH}/corrections")["corrections"]]


@pytest.mark.parametrize("number", [2, 3], ids=["inside", "last"])
def test_export_refuses_a_gap_until_rebuild_has_mended_it_from_the_table(stack, tmp_path, number):
    correct_twice(stack)
    whole = stack.cloud.data.read(key := keys.event("plant", number))
    stack.cloud.data.delete(key)
    assert f"the journal of plant lacks event {number}" in str(stack.run("export", tmp_path / "export").exception)
    assert stack.post("/v1/rebuilds")["lost_events"] == {}
    assert stack.run("export", tmp_path / "export").exit_code == 0
    assert (tmp_path / "export" / key).read_bytes() == whole


def test_an_event_with_no_copy_stops_import_and_rebuild_until_its_loss_is_accepted(stack, tmp_path):
    correct_twice(stack)
    stack.run("export", folder := tmp_path / "export")
    contents = json.loads((folder / "export.json").read_text())
    del contents["sha256"][keys.event("plant", 2)]
    (folder / "export.json").write_text(json.dumps(contents))
    with Harness(tmp_path / "other") as other:
        other.run_in_background()
        assert "lacks event 2.\nNothing was imported" in str(other.run("import", folder).exception)
        assert other.get("/v1/archive")["objects"] == []
        for key in contents["sha256"]:  # as `aws s3 sync` would
            other.cloud.data.put(key, (folder / key).read_bytes())
        assert "the journal of plant lacks event 2" in str(other.run("rebuild").exception)
        assert other.run("import", folder, "--accept-loss").exit_code == 0
        assert values(other) == [2]
        assert [one["kind"] for one in other.get(f"{PATH}/audit")["events"]] == ["correction", "lost", "settings"]
