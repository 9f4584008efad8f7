"""Opens, repeats and closes alarms."""

from typing import Any

from aws_lambda_powertools.utilities.batch.types import PartialItemFailureResponse
from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger
from dgmon.service.jobs.freshness import work
from dgmon.service.jobs.handling import handle

cloud = Cloud()


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> PartialItemFailureResponse | None:
    return handle(cloud, "freshness", event, work)
