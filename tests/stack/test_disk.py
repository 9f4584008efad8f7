"""When a write to the disk of `dgmon serve` fails, a restart finds just what was being served."""

import itertools
import sqlite3

import pytest

from tests.stack import plant
from tests.stack.harness import Harness

PATH = "/v1/sites/plant"


class FullDisk:
    """Fails the write with a given number: of a file, or of a row in the database."""

    def __init__(self, stack, monkeypatch):
        self.writes_left, self.struck, write = -1, False, stack.folder.write

        def is_full():
            self.writes_left -= 1
            self.struck |= self.writes_left == -1
            return self.writes_left == -1

        def write_file(*arguments):
            if is_full():
                raise OSError(28, "No space left on device")
            write(*arguments)

        def authorise(action, *_):
            return sqlite3.SQLITE_DENY if action == sqlite3.SQLITE_INSERT and is_full() else sqlite3.SQLITE_OK

        self._database, self._authorise = stack.folder.database, authorise
        monkeypatch.setattr(stack.folder, "write", write_file)

    def fail_write(self, number):
        self.writes_left, self.struck = number, False
        self._database.set_authorizer(self._authorise)  # which has each statement prepared, and so judged, anew


def served(stack):
    table = stack.services.client("dynamodb").scan(TableName=stack.template.name("Table"))["Items"]
    objects = {one.key: stack.cloud.data.read(one.key) for one in stack.cloud.data.listing("")}
    inbox = [one.key for one in stack.cloud.inbox.listing("")]
    return objects, inbox, sorted(table, key=lambda item: (item["pk"]["S"], item["sk"]["S"]))


def correct(stack, number):
    body = {"action": "change", "channel": "generator_kw", "start": "2024-01-29", "end": "2024-01-30", "reason": "test"}
    headers = {"Authorization": f"Bearer {stack.token}"}
    return stack.http.post(f"{stack.url}{PATH}/corrections", json=body | {"value": number}, headers=headers).ok


def deliver(stack, number):
    address = f"{stack.url}/s3/{stack.cloud.inbox.name}/raw/plant/log-{number}.csv"
    return stack.http.put(address, data=b"", headers={"Authorization": f"Bearer {stack.token}"}).ok


@pytest.mark.parametrize("change", [correct, deliver])
def test_a_failed_write_leaves_nothing_that_a_restart_would_lose(tmp_path, monkeypatch, change):
    with Harness(tmp_path) as stack:
        stack.put_site(plant.site())
    for number in itertools.count():
        with Harness(tmp_path) as stack:
            (disk := FullDisk(stack, monkeypatch)).fail_write(number)
            assert change(stack, number) != disk.struck
            disk.writes_left = -1
            before = served(stack)
        with Harness(tmp_path) as stack:
            assert served(stack) == before
        if not disk.struck:
            assert number >= 2
            break
