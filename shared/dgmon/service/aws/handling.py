"""What a function does with an event: its queue brings the work, and its schedule puts a message on that queue."""

from collections.abc import Callable
from typing import Any, TypeVar

from aws_lambda_powertools.utilities.batch import SqsFifoPartialProcessor, process_partial_response
from aws_lambda_powertools.utilities.batch.types import PartialItemFailureResponse
from aws_lambda_powertools.utilities.data_classes import S3Event, SQSRecord

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.messages import Message
from dgmon.service.aws.telemetry import correlate

_Task = TypeVar("_Task", bound=Message)
TRIES = 5  # the maxReceiveCount of every queue in template.yaml
Failures = PartialItemFailureResponse | None


def handle(cloud: Cloud, kind: type[_Task], event: dict[str, Any], work: Callable[[Cloud, _Task], None]) -> Failures:
    def on_message(record: SQSRecord) -> None:
        message = kind.model_validate_json(record.body)
        correlate(message.correlation_id)
        work(cloud, message)

    if "Records" in event:
        return _consume(cloud, kind.queue, event, on_message)
    correlate(event.get("id"))
    # EventBridge's own event, or else the `Input` that the template gives the schedule.
    cloud.send(kind.model_validate({"as_of": event["time"]} if "detail-type" in event else event))
    return None


def is_last_try(event: dict[str, Any]) -> bool:
    """Whether SQS will move this event's message to the dead-letter queue if it fails now."""
    return any(int(record["attributes"]["ApproximateReceiveCount"]) >= TRIES for record in event.get("Records", ()))


def handle_arrivals(cloud: Cloud, event: dict[str, Any], work: Callable[[Cloud, S3Event], None]) -> Failures:
    return _consume(cloud, "ingest", event, lambda record: work(cloud, record.decoded_nested_s3_event))


def _consume(cloud: Cloud, queue: str, event: dict[str, Any], work: Callable[[SQSRecord], None]) -> Failures:
    def on_record(record: SQSRecord) -> None:
        correlate(record.message_id)
        try:
            work(record)
        except Exception:
            cloud.queue(queue).retry_soon(record.receipt_handle, int(record.attributes.approximate_receive_count))
            raise

    return process_partial_response(event, on_record, SqsFifoPartialProcessor())
