"""`--corrections`, on the commands that read local files."""

import json

import polars as pl
import pytest

from tests.test_commands import EXAMPLES, FILES, run

SITE = EXAMPLES / "dairy.yaml"
HOUR = {"channel": "generator_kwh", "start": "2025-07-01T10:00", "end": "2025-07-01T11:00"}


def saved(folder, *documents):
    (path := folder / "corrections.json").write_text("\n".join(map(json.dumps, documents)))
    return path


def process(folder, *documents):
    return run("process", "--site", SITE, "--detail", "--corrections", saved(folder, *documents), *FILES)


def energy(done, hour="2025-07-01T10:00:00-05:00"):
    return pl.read_csv(done.stdout.encode()).filter(hour=hour).select("generator_kwh", "generator_kwh_dq").row(0)


def listed(number, value, **more):
    return {"correction_id": f"c{number}", "action": "change", **HOUR, "value": value, "scale": None, "by": "admin",
            "at": f"2025-08-0{number}T00:00:00.000Z", "undone_at": None, "withdrawal_id": None} | more  # fmt: skip


def test_of_two_drafts_the_later_in_the_list_applies(tmp_path):
    assert energy(process(tmp_path, [{"action": "change", **HOUR, "value": value} for value in (1, 2)])) == (8, 3)


def test_a_stacks_pages_come_newest_first_and_what_was_undone_or_discarded_does_not_count(tmp_path):
    gone = [listed(4, 4, undone_at="2025-08-05T00:00:00.000Z"), listed(3, 3, withdrawal_id="w")]
    pages = {"corrections": [*gone, listed(2, 2)], "next": "/more"}, {"corrections": [listed(1, 1)], "next": None}
    assert energy(process(tmp_path, *pages)) == (8, 3)
    assert energy(process(tmp_path, [listed(1, 1), listed(2, 2)])) == (8, 3)
    assert "older corrections are missing" in str(process(tmp_path, pages[0]).exception)


def test_a_recalibration_that_two_pages_both_list_applies_once(tmp_path):
    logged, _ = energy(process(tmp_path, []))
    page = {"corrections": [listed(1, None, action="recalibrate", scale=0.5)], "next": None}
    assert energy(process(tmp_path, page | {"next": "/more"}, page))[0] == pytest.approx(logged / 2)


def test_a_given_value_makes_hours_beyond_the_files_and_warns_outside_the_range(tmp_path):
    later = {"action": "change", **HOUR, "start": "2025-07-09T10:00", "end": "2025-07-09T11:00", "value": 900}
    done = process(tmp_path, [later])
    assert energy(done, "2025-07-09T10:00:00-05:00") == (3600, 3)
    assert "corrections.json: warning: [0]: 900 is outside generator_kwh's range" in done.stderr


def test_a_stacks_correction_of_a_channel_that_is_gone_only_warns(tmp_path):
    done = process(tmp_path, {"corrections": [listed(1, 1, channel="old_kwh")], "next": None})
    assert (done.exit_code, 'no channel "old_kwh"' in done.stderr) == (0, True)


@pytest.mark.parametrize(
    ("document", "said"),
    [
        ([{"action": "delete", **HOUR}, {"action": "delete", **HOUR, "channel": "kwh"}], "[1].channel: no channel"),
        ([{"action": "recalibrate", **HOUR}], "[0].scale: recalibrate needs"),
        ([listed(1, 1), {"action": "delete", **HOUR}], "[1]: drafts and a stack's corrections cannot be mixed"),
        ([listed(1, 1, end="2025-06-01")], "[0].end: it must lie after start"),
        ({"title": "Unauthorized"}, "expected what GET"),
    ],
)
def test_a_fault_names_the_file_and_its_place(tmp_path, document, said):
    assert f"corrections.json: {said}" in str(process(tmp_path, document).exception)


@pytest.mark.parametrize("command", ["commission", "load site", "load group"])
def test_the_other_commands_see_corrected_hours(tmp_path, command):
    path = saved(tmp_path, [{"action": "change", **HOUR, "value": 123_456}])
    is_group = command == "load group"
    plain = [
        *command.split(),
        *(["--channel", "generator_kwh"] if is_group else []),
        "--json",
        "--site",
        SITE,
        *([EXAMPLES / "*.csv"] if is_group else FILES),
    ]
    corrected = run(*plain, "--corrections", *([SITE] if is_group else []), path)
    assert json.loads(corrected.stdout) != json.loads(run(*plain).stdout)
