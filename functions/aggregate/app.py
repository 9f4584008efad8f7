"""Brings one site's results up to date."""

from functools import partial
from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.handling import Failures, handle, is_last_try
from dgmon.service.aws.messages import Recalculation
from dgmon.service.aws.telemetry import logger
from dgmon.service.pipeline.aggregate import aggregate

cloud = Cloud()


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> Failures:
    work = partial(aggregate, time_left_ms=context.get_remaining_time_in_millis, is_last_try=is_last_try(event))
    return handle(cloud, Recalculation, event, work)
