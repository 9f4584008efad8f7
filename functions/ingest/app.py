"""Takes in each file that S3 announces."""

from typing import Any

from aws_lambda_powertools.utilities.batch import BatchProcessor, EventType, process_partial_response
from aws_lambda_powertools.utilities.batch.types import PartialItemFailureResponse
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord
from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger
from dgmon.service.pipeline.ingest import ingest

cloud = Cloud()
processor = BatchProcessor(EventType.SQS)


def on_message(record: SQSRecord) -> None:
    with cloud.queue("ingest").retrying_soon(record):
        ingest(cloud, record.body)


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> PartialItemFailureResponse:
    return process_partial_response(event, on_message, processor, context)
