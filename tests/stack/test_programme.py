"""The commands that run a programme: tokens, many site files, and folders of logger files."""

import json

import pytest

from tests.stack import plant


def test_a_token_is_made_listed_and_revoked(stack):
    path = stack.put_site(plant.site(private=True))
    for scope, role in ((["--site", "plant"], "upload"), ([], "read")):
        token = stack.run("token", "create", *scope, "--role", role, "--label", "modem").stdout.strip()
        assert stack.get("/v1/me", token)["role"] == role
        token_id, *rest = stack.run("token", "list", *scope).stdout.split()
        assert (rest[0], rest[-1]) == (role, "modem")
        assert stack.run("token", "revoke", *scope, token).exit_code == 2
        assert stack.run("token", "revoke", *scope, token_id).exit_code == 0
        stack.get(path, token, 401)
    assert "for every site" in stack.run("token", "create", "--role", "edit").stderr


@pytest.fixture
def put(stack, tmp_path):
    def run(*documents, force=False):
        paths = [tmp_path / f"{number}.yaml" for number in range(len(documents))]
        for path, document in zip(paths, documents, strict=True):
            path.write_text(json.dumps(document))
        return stack.run("site", "put", *paths, *["--force"] * force)

    return run


def test_a_stale_file_does_not_undo_an_edit_from_the_console_nor_stop_the_other_files(stack, put):
    put(plant.site(), plant.site("other"))
    stack.put_site(plant.site(fuel={"lhv": 640}), based_on=1, reason="lab result")
    stack.put_site(plant.site(fuel={"lhv": 640}, name="Renamed"), based_on=2)
    done = put(plant.site(name="Renamed"), plant.site("other", name="Other"))
    assert 'fuel.lhv: "640" on the stack, "600" in the file' in str(done.exception)
    assert done.stdout == "other: settings version 2, in production\n"
    assert json.loads(stack.run("site", "get", "plant").stdout)["fuel"] == {"lhv": 640}
    forced = put(plant.site(), force=True)
    assert ("overwrote" in forced.stderr, stack.get("/v1/sites/plant")["fuel"]["lhv"]) == (True, 600)


def test_a_file_may_build_on_an_edit_and_take_back_its_own(stack, put):
    put(plant.site())
    stack.put_site(plant.site(fuel={"lhv": 640}))
    for document in (plant.site(fuel={"lhv": 640}, name="Renamed"), plant.site()):
        done = put(document)
        assert (done.exit_code, done.stderr) == (0, "")
    stack.put_site(plant.site(fuel={"lhv": 640}))
    done = put(plant.site(fuel={"lhv": 650}))
    assert (done.exit_code, '"640" on the stack, "650"' in done.stderr) == (0, True)
    assert "Nothing was sent" in str(put(plant.site(), plant.site()).exception)


def test_a_file_that_ends_a_site_s_privacy_says_so(put):
    warned = [
        "was private" in put(plant.site(**keys)).stderr for keys in ({"private": True}, {"private": True}, {}, {})
    ]
    assert warned == [False, False, True, False]


def test_a_folder_is_sent_once_and_then_only_what_is_new_or_has_grown(stack, tmp_path):
    path, folder = stack.put_site(plant.site()), tmp_path / "logs"
    (folder / "january").mkdir(parents=True)
    for name, day in (("january/log-0.csv", 0), ("log-1.csv", 1), (".log-2.csv.part", 2), ("site.yaml", 3)):
        (folder / name).write_bytes(plant.steady(day)[1])

    def send():
        stack.run("upload", "--site", "plant", "--skip-existing", "--timeout", 0, folder)
        stack.settle()
        return stack.get(f"{path}/uploads")["uploads"]

    stack.delete(f"{path}/uploads/{send()[-1]['upload_id']}")
    (folder / "log-1.csv").write_bytes(plant.steady(1, 2)[1])
    assert [one["filename"] for one in send()] == ["log-1.csv", "log-1.csv", "log-0.csv"]
