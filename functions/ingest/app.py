"""Takes in each file that S3 announces."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.handling import Failures, handle_arrivals
from dgmon.service.aws.telemetry import logger
from dgmon.service.pipeline.ingest import ingest

cloud = Cloud()


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> Failures:
    return handle_arrivals(cloud, event, ingest)
