"""What a scheduled function does with an event: its schedule starts the job, and its queue brings the work."""

from collections.abc import Callable
from typing import Any

from aws_lambda_powertools.utilities.batch import SqsFifoPartialProcessor, process_partial_response
from aws_lambda_powertools.utilities.batch.types import PartialItemFailureResponse
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord

from dgmon.service.aws.cloud import Cloud
from dgmon.service.jobs.starting import FLEET, Job, start


def handle(
    cloud: Cloud, job: Job, event: dict[str, Any], work: Callable[[Cloud, str], None]
) -> PartialItemFailureResponse | None:
    def on_message(record: SQSRecord) -> None:
        with cloud.queue(job).retrying_soon(record):
            work(cloud, record.body)

    if "Records" in event:
        return process_partial_response(event, on_message, SqsFifoPartialProcessor())
    if "detail-type" in event:  # EventBridge's own
        start(cloud, job, event["time"])
    else:  # the `Input` that the template gives the schedule
        cloud.queue(job).send(FLEET, event)
    return None
