"""An SQS queue."""

import uuid
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from dgmon.core.slicing import slices
from dgmon.service.aws.messages import Message

if TYPE_CHECKING:
    from mypy_boto3_sqs import SQSClient

_FIRST_RETRY_S = 15


class Queue:
    def __init__(self, client: "SQSClient", url: str) -> None:
        self._client, self._url = client, url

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
            if not (messages := answer.get("Messages")):
                break
            for message in messages:
                group = message.get("Attributes", {}).get("MessageGroupId")
                fifo: Any = {"MessageGroupId": group, "MessageDeduplicationId": uuid.uuid4().hex} if group else {}
                self._client.send_message(QueueUrl=other._url, MessageBody=message["Body"], **fifo)
                self._client.delete_message(QueueUrl=self._url, ReceiptHandle=message["ReceiptHandle"])
            moved += len(messages)
        return moved

    def retry_soon(self, handle: str, tries: int) -> None:
        """A message that fails would stay hidden for six timeouts, and hold up its site for as long."""
        wait_s = _FIRST_RETRY_S * 4 ** min(tries - 1, 4)
        self._client.change_message_visibility(QueueUrl=self._url, ReceiptHandle=handle, VisibilityTimeout=wait_s)

    def send(self, messages: Iterable[Message]) -> None:
        # A fresh id each time: SQS would drop the same request made again within five minutes.
        entries: list[Any] = [
            {"Id": (fresh := uuid.uuid4().hex), "MessageBody": message.body}
            | {"MessageGroupId": message.group, "MessageDeduplicationId": fresh}
            for message in messages
        ]
        for batch in slices(entries, 10):
            answer = self._client.send_message_batch(QueueUrl=self._url, Entries=batch)
            if failed := answer.get("Failed"):
                raise RuntimeError(f"SQS refused {len(failed)} messages: {failed[0]['Code']}")
