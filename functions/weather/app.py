"""Fetches airport temperatures, as ordinary uploads."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.handling import Failures, handle
from dgmon.service.aws.messages import WeatherTask
from dgmon.service.aws.telemetry import logger
from dgmon.service.jobs.weather import work

cloud = Cloud()


@logger.inject_lambda_context
def handler(event: dict[str, Any], context: LambdaContext) -> Failures:
    return handle(cloud, WeatherTask, event, work)
