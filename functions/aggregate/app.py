"""Brings one site's results up to date."""

from typing import Any

from aws_lambda_powertools.utilities.batch import SqsFifoPartialProcessor, process_partial_response
from aws_lambda_powertools.utilities.batch.types import PartialItemFailureResponse
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord
from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger
from dgmon.service.pipeline.aggregate import aggregate

cloud = Cloud()
processor = SqsFifoPartialProcessor()


def on_message(record: SQSRecord, lambda_context: LambdaContext) -> None:
    with cloud.queue("aggregate").retrying_soon(record):
        aggregate(cloud, record.body, lambda_context.get_remaining_time_in_millis)


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> PartialItemFailureResponse:
    return process_partial_response(event, on_message, processor, context)
