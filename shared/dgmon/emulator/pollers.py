"""An SQS event source: hands a queue's messages to a function, and deletes those that it took."""

from collections.abc import Callable
from typing import Any

from dgmon.emulator.functions import Function
from dgmon.emulator.services import Services
from dgmon.emulator.template import REGION, queue_url


class Poller:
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
        found = self._sqs.get_queue_attributes(QueueUrl=self._url, AttributeNames=counts)["Attributes"]
        return any(map(int, found.values()))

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
