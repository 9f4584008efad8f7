"""Lambda's part: calls a function's real handler, for a request, a queue's messages or a schedule."""

import json
import re
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import PurePosixPath
from typing import Any

from dgmon.emulator.services import Services
from dgmon.emulator.template import ACCOUNT, REGION, ROOT, queue_url
from dgmon.service.aws.cloud import Cloud

_CRON_FIELD = r"([*?]|\d+(?:,\d+)*)"
#: The forms of EventBridge's cron that the template uses: minute, hour and day of the month.
_CRON = re.compile(rf"cron\({_CRON_FIELD} {_CRON_FIELD} {_CRON_FIELD} \* \? \*\)")


@dataclass
class _Context:
    function_name: str
    memory_limit_in_mb: int
    deadline_s: float
    aws_request_id: str = field(default_factory=lambda: str(uuid.uuid4()))

    @property
    def invoked_function_arn(self) -> str:
        return f"arn:aws:lambda:{REGION}:{ACCOUNT}:function:{self.function_name}"

    def get_remaining_time_in_millis(self) -> int:
        return max(0, round((self.deadline_s - time.monotonic()) * 1000))


class Function:
    def __init__(self, properties: dict[str, Any], services: Services) -> None:
        self.properties, self.name = properties, PurePosixPath(properties["CodeUri"]).name
        self.timeout_s: float = properties["Timeout"]
        variables = {name: str(value) for name, value in properties["Environment"]["Variables"].items()}
        if "CONSOLE_URL" in variables:
            variables["CONSOLE_URL"] = services.url
        self.cloud = Cloud(variables, lambda service: services.client(service, self.name))
        self._busy = threading.RLock()  # a Lambda process handles one event at a time

    def events(self, kind: str) -> list[dict[str, Any]]:
        """The properties of each of its event sources of one type."""
        sources = (self.properties["Events"] or {}).values()
        return [source["Properties"] for source in sources if source["Type"] == kind]

    def invoke(self, event: dict[str, Any]) -> Any:
        with self._busy:
            handler, memory_mb = self._handler, self.properties["MemorySize"]
            return handler(event, _Context(self.name, memory_mb, time.monotonic() + self.timeout_s))

    @cached_property
    def _handler(self) -> Any:
        module_name, handler_name = self.properties["Handler"].rsplit(".", 1)
        spec = spec_from_file_location(f"{self.name}_app", ROOT / self.properties["CodeUri"] / f"{module_name}.py")
        assert spec and spec.loader
        spec.loader.exec_module(module := module_from_spec(spec))
        # In Lambda it comes from the process's environment, which here all functions would share.
        vars(module)["cloud"] = self.cloud
        return getattr(module, handler_name)


class Poller:
    """An SQS event source: hands a queue's messages to a function, and deletes those that it took."""

    def __init__(
        self, function: Function, source: dict[str, Any], services: Services, failed: Callable[[str, Exception], None]
    ) -> None:
        self.function, self._arn, self._batch_size = function, source["Queue"], source["BatchSize"]
        self._sqs, self._url, self._failed = services.client("sqs"), queue_url(self._arn), failed
        self.is_working = False

    def poll(self, retry_after_s: int = 0) -> bool:
        """Whether there was a message. One that fails comes back far sooner than on AWS."""
        answer = self._sqs.receive_message(
            QueueUrl=self._url, MaxNumberOfMessages=self._batch_size, MessageSystemAttributeNames=["All"]
        )
        if not (messages := answer.get("Messages")):
            return False
        try:
            self.is_working = True
            report = self.function.invoke({"Records": [self._record(message) for message in messages]})
            failures = {failure["itemIdentifier"] for failure in report["batchItemFailures"]}
        except Exception as error:  # noqa: BLE001 (as Lambda does)
            self._failed(self.function.name, error)
            failures = {message["MessageId"] for message in messages}
        finally:
            self.is_working = False
        for message in messages:
            address = {"QueueUrl": self._url, "ReceiptHandle": message["ReceiptHandle"]}
            if message["MessageId"] in failures:
                self._sqs.change_message_visibility(**address, VisibilityTimeout=retry_after_s)
            else:
                self._sqs.delete_message(**address)
        return True

    def has_messages(self) -> bool:
        """Waiting, or being worked on."""
        counts = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"]
        attributes = self._sqs.get_queue_attributes(QueueUrl=self._url, AttributeNames=counts)["Attributes"]
        return any(map(int, attributes.values()))

    def _record(self, message: dict[str, Any]) -> dict[str, Any]:
        return {
            "messageId": message["MessageId"],
            "receiptHandle": message["ReceiptHandle"],
            "body": message["Body"],
            "attributes": message["Attributes"],
            "messageAttributes": {},
            "md5OfBody": message["MD5OfBody"],
            "eventSource": "aws:sqs",
            "eventSourceARN": self._arn,
            "awsRegion": REGION,
        }


def scheduled_events(function: Function, minute: datetime) -> Iterator[dict[str, Any]]:
    """The events that the function's schedules send in one minute, which is in UTC."""
    for source in function.events("Schedule"):
        if not (fields := _CRON.fullmatch(source["Schedule"])):
            raise NotImplementedError(f"template.yaml: the local stack cannot follow {source['Schedule']}")
        pairs = zip(fields.groups(), (minute.minute, minute.hour, minute.day), strict=True)
        if all(field in "*?" or now in map(int, field.split(",")) for field, now in pairs):
            usual = {"source": "aws.events", "detail-type": "Scheduled Event", "time": f"{minute:%Y-%m-%dT%H:%M}:00Z"}
            yield json.loads(source["Input"]) if "Input" in source else usual
