"""moto keeps nothing on disk. This writes each change to the data folder before its call returns, and puts it back.

A call whose write to the disk fails leaves nothing in moto either, or later work would build on what a restart loses.
"""

import base64
import json
import mimetypes
import sqlite3
import time
import uuid
from collections.abc import Callable
from typing import Any
from urllib.parse import quote_plus

from moto.dynamodb.models.dynamo_type import DynamoType, Item

from dgmon.core.timezones import from_ms, now_ms, utc_text
from dgmon.emulator.folder import Folder
from dgmon.emulator.resources import backend, notified_queues
from dgmon.emulator.services import AwsCall
from dgmon.emulator.template import QUEUE, REGION, TABLE, Template

_READS = ("Get", "Head", "List", "Query", "Scan", "BatchGet")


class Mirror:
    def __init__(self, folder: Folder, template: Template) -> None:
        self._folder, self._database = folder, folder.database
        self._data = template.name("DataBucket")
        ((self._inbox, self._announced_on),) = notified_queues(template).items()
        (self._table,) = map(template.name, template.of_type(TABLE))
        self._queues = {logical_id: template.name(logical_id) for logical_id in template.of_type(QUEUE)}
        self._saved_messages: set[tuple[str, str]] = set()
        self._last_arrival_ms = 0

    def restore(self) -> None:
        for key, file in self._folder.objects():
            stored = backend("s3").put_object(self._data, key, file.read_bytes())
            stored.set_metadata({"Content-Type": mimetypes.guess_type(key)[0] or "application/octet-stream"})
        for version_id, key, at_ms, content in self._database.execute("SELECT * FROM inbox ORDER BY at_ms"):
            stored = backend("s3").put_object(self._inbox, key, content)
            stored._version_id, stored.last_modified = version_id, from_ms(at_ms).replace(tzinfo=None)
            self._last_arrival_ms = at_ms
        partitions = backend("dynamodb").tables[self._table].items
        for (text,) in self._database.execute("SELECT item FROM items"):
            if float((item := json.loads(text)).get("expires", {}).get("N", "inf")) > time.time():
                # moto checked each item when it was written. Checking them again would take most of this time.
                values = {name: DynamoType(value) for name, value in item.items()}
                partitions[values["pk"]][values["sk"]] = restored = Item(values["pk"], values["sk"], {})
                dict.update(restored.attrs, values)
        for message_id, queue, group, body in self._database.execute("SELECT * FROM messages ORDER BY rowid"):
            fifo = {"group_id": group, "deduplication_id": message_id} if group else {}
            backend("sqs").send_message(self._queues[queue], body, **fifo).id = message_id
            self._saved_messages.add((queue, message_id))

    def __call__(self, call: AwsCall, proceed: Callable[[], Any]) -> Any:
        if call.operation.startswith(_READS):
            return proceed()
        given = call.parameters
        match call.service, call.operation:
            case "s3", "PutObject" if given["Bucket"] == self._inbox:
                return self._arrive(given["Key"], given["Body"], proceed)
            case "s3", "PutObject":
                if "IfNoneMatch" not in given or not backend("s3").get_object(self._data, given["Key"]):
                    self._folder.write(self._folder.object_path(given["Key"]), given["Body"])
            case "s3", "DeleteObject" if given["Bucket"] == self._data:
                self._folder.remove(self._folder.object_path(given["Key"]))
            case "dynamodb", "PutItem":
                return self._write_items([{"PutRequest": given}], proceed)
            case "dynamodb", "BatchWriteItem":
                return self._write_items(given["RequestItems"][self._table], proceed)
            case "sqs", _:
                answer = proceed()
                try:
                    self._save_messages()
                except sqlite3.Error:
                    # A received message must reach its poller, and the next call saves what this one could not.
                    if call.operation.startswith("Send"):
                        raise
                return answer
            case "sesv2", "SendEmail":
                name = f"{from_ms(now_ms()):%Y%m%dT%H%M%S%f}"[:-3] + f"-{uuid.uuid4().hex[:6]}.eml"
                self._folder.write(self._folder.path / "mail" / name, given["Content"]["Raw"]["Data"])
            case "sns", "Publish":
                with (self._folder.path / "operator-notices.txt").open("a", encoding="utf-8") as notices:
                    notices.write(f"{utc_text(now_ms())} {given.get('Subject', '')}\n{given['Message']}\n\n")
            case _:
                raise NotImplementedError(f"the local stack cannot keep the effect of {call.service} {call.operation}")
        return proceed()

    def _write_items(self, requests: list[dict[str, Any]], proceed: Callable[[], Any]) -> Any:
        """Write to moto, which checks the conditions, and then to the disk. If the disk fails, undo moto's write."""
        items = [
            write["PutRequest"]["Item"] if "PutRequest" in write else write["DeleteRequest"]["Key"]
            for write in requests
        ]
        addresses = [{name: item[name] for name in ("pk", "sk")} for item in items]
        table = backend("dynamodb")
        stored = (table.get_item(self._table, address) for address in addresses)
        before = [item.to_json()["Attributes"] if item else None for item in stored]
        answer = proceed()
        try:
            with self._database:
                for request, item in zip(requests, items, strict=True):
                    key = item["pk"]["S"], item["sk"]["S"]
                    if "PutRequest" in request:
                        text = json.dumps(item, default=lambda binary: base64.b64encode(binary).decode())
                        self._database.execute("INSERT OR REPLACE INTO items VALUES (?, ?, ?)", (*key, text))
                    else:
                        self._database.execute("DELETE FROM items WHERE pk = ? AND sk = ?", key)
        except sqlite3.Error:
            for address, old in zip(addresses, before, strict=True):
                if old:
                    table.put_item(self._table, old)
                else:
                    table.delete_item(self._table, address)
            raise
        return answer

    def _save_messages(self) -> None:
        """Save whatever differs in any queue, since even a receive can move a message to a dead-letter queue."""
        queued = {
            (queue, message.id): message
            for queue, name in self._queues.items()
            for message in backend("sqs").queues[name]._messages
        }
        with self._database:
            for _, message_id in self._saved_messages - queued.keys():
                self._database.execute("DELETE FROM messages WHERE id = ?", (message_id,))
            for (queue, message_id), message in queued.items():
                if (queue, message_id) not in self._saved_messages:
                    row = message_id, queue, message.group_id, message.body
                    self._database.execute("INSERT INTO messages VALUES (?, ?, ?, ?)", row)
        self._saved_messages = set(queued)

    def _arrive(self, key: str, content: bytes, proceed: Callable[[], Any]) -> Any:
        """The object and its event are saved together. The event has AWS's shape, which moto's own lacks."""
        version_id = (answer := proceed())["VersionId"]
        self._last_arrival_ms = at_ms = max(now_ms(), self._last_arrival_ms + 1)
        backend("s3").get_object(self._inbox, key, version_id).last_modified = from_ms(at_ms).replace(tzinfo=None)
        arrived = {"key": quote_plus(key, "/"), "size": len(content), "versionId": version_id}
        record = {
            "eventVersion": "2.1",
            "eventSource": "aws:s3",
            "awsRegion": REGION,
            "eventTime": utc_text(at_ms),
            "eventName": "ObjectCreated:Put",
            "userIdentity": {"principalId": "AWS:local"},
            "s3": {"bucket": {"name": self._inbox}, "object": arrived | {"sequencer": f"{at_ms:018X}"}},
        }
        queue = self._announced_on.rpartition(":")[2]
        message = backend("sqs").send_message(queue, json.dumps({"Records": [record]}))
        try:
            with self._database:
                self._database.execute("INSERT INTO inbox VALUES (?, ?, ?, ?)", (version_id, key, at_ms, content))
                self._save_messages()
        except sqlite3.Error:
            backend("sqs").queues[queue]._messages.remove(message)
            backend("s3").delete_object(self._inbox, key, version_id)
            raise
        return answer
