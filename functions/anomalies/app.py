"""Finds the faults that pass every check."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.handling import Failures, handle
from dgmon.service.aws.messages import AnomaliesTask
from dgmon.service.aws.telemetry import logger
from dgmon.service.pipeline.anomalies import search

cloud = Cloud()


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> Failures:
    return handle(cloud, AnomaliesTask, event, search)
