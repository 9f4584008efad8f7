"""What a receipt says of a file's origin, and of its copies."""

import hashlib

from dgmon.service.store import keys
from tests.stack import plant


def test_a_receipt_gives_the_hash_and_the_sender(stack):
    path, (name, content) = stack.site_with(plant.site(), []), plant.steady(0)
    token = stack.post(f"{path}/tokens", {"role": "upload", "label": "modem"})
    stack.upload(path, name, content, token["token"])
    stack.cloud.inbox.put("raw/plant/log-direct.csv", b"")
    # A form that the last release handed out.
    old = stack.upload(path, "log-old.csv", b"").rpartition("/")[2]
    stack.cloud.table.put(keys.partition("plant"), f"form#{old}", "log-old.csv")
    assert stack.get(f"{path}/uploads/{old}")["filename"] == "log-old.csv"
    stack.settle()
    assert {one["filename"]: (one["sha256"], one["sent_by"]) for one in stack.get(f"{path}/uploads")["uploads"]} == {
        name: (hashlib.sha256(content).hexdigest(), f"modem (upload token {token['token_id']})"),
        "log-direct.csv": (hashlib.sha256().hexdigest(), "AWS principal local"),
        "log-old.csv": (hashlib.sha256().hexdigest(), None),
    }


def test_a_copy_is_named_and_so_is_one_that_outlives_a_withdrawal(stack):
    def said(receipt):
        return {one["kind"]: one["message"] for one in stack.get(receipt)["problems"]}

    path, (_, content) = stack.site_with(plant.site(), []), plant.steady(0)
    first, revised, copy = (
        stack.upload(path, *file) for file in (("log-a.csv", content), plant.steady(0, kw=120), ("log-b.csv", content))
    )
    stack.settle()
    original = stack.get(first)
    assert [stack.get(one)["copy_of"] for one in (first, revised, copy)] == [None, None, original["upload_id"]]
    same = f'the same bytes as the file of {original["received_at"]}, "log-a.csv"'
    assert said(copy)["same-bytes"].startswith(f"{same}; nothing counts twice")
    answer = stack.delete(first).json()
    assert answer["copies"] == [copy.rpartition("/")[2]]
    assert answer["warnings"] == [said(first)["copy-counts"]]
    assert '"log-b.csv" has the same bytes' in answer["warnings"][0]
    assert "was withdrawn, but this copy counts" in said(copy)["same-bytes"]
    assert stack.delete(copy).json()["warnings"] == stack.delete(revised).json()["copies"] == []
    assert "copy-counts" not in said(first)
