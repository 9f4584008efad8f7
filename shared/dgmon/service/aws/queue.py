"""An SQS queue."""

import json
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from dgmon.core.slicing import slices

if TYPE_CHECKING:
    from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord
    from mypy_boto3_sqs import SQSClient

_FIRST_RETRY_S = 15


class Queue:
    def __init__(self, client: "SQSClient", url: str) -> None:
        self._client, self._url = client, url

    def send(self, group: str, body: Mapping[str, Any]) -> None:
        """To a FIFO queue, which hands out one message of a group at a time."""
        self._client.send_message(
            QueueUrl=self._url,
            MessageBody=json.dumps(body),
            MessageGroupId=group,
            # A fresh id each time: SQS would drop the same request made again within five minutes.
            MessageDeduplicationId=uuid.uuid4().hex,
        )

    def length(self) -> int:
        answer = self._client.get_queue_attributes(QueueUrl=self._url, AttributeNames=["ApproximateNumberOfMessages"])
        return int(answer["Attributes"]["ApproximateNumberOfMessages"])

    def move_to(self, other: "Queue", most: int) -> int:
        """A message is deleted only once it has been sent on, so a failure doubles it and never loses it."""
        moved = 0
        while moved < most:
            answer = self._client.receive_message(
                QueueUrl=self._url,
                MaxNumberOfMessages=min(10, most - moved),
                MessageSystemAttributeNames=["MessageGroupId"],
                WaitTimeSeconds=1,  # a short poll can come back empty from a queue that is not
            )
            for message in (messages := answer.get("Messages", [])):
                group = message.get("Attributes", {}).get("MessageGroupId")
                fifo: Any = {"MessageGroupId": group, "MessageDeduplicationId": uuid.uuid4().hex} if group else {}
                self._client.send_message(QueueUrl=other._url, MessageBody=message["Body"], **fifo)
                self._client.delete_message(QueueUrl=self._url, ReceiptHandle=message["ReceiptHandle"])
            if not messages:
                break
            moved += len(messages)
        return moved

    @contextmanager
    def retrying_soon(self, record: "SQSRecord") -> Iterator[None]:
        """A message that fails would stay hidden for six timeouts, and hold up its site for as long."""
        try:
            yield
        except Exception:
            wait_s = _FIRST_RETRY_S * 4 ** min(int(record.attributes.approximate_receive_count) - 1, 4)
            self._client.change_message_visibility(
                QueueUrl=self._url, ReceiptHandle=record.receipt_handle, VisibilityTimeout=wait_s
            )
            raise

    def send_all(self, messages: Iterable[tuple[str, Mapping[str, Any]]]) -> None:
        entries: list[Any] = [
            {"Id": (fresh := uuid.uuid4().hex), "MessageBody": json.dumps(body)}
            | {"MessageGroupId": group, "MessageDeduplicationId": fresh}
            for group, body in messages
        ]
        for batch in slices(entries, 10):
            answer = self._client.send_message_batch(QueueUrl=self._url, Entries=batch)
            if failed := answer.get("Failed"):
                raise RuntimeError(f"SQS refused {len(failed)} messages: {failed[0]['Code']}")
