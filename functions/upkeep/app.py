"""The routes that rebuild, replay, export and import, whose rights no public route should have."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.api.functions import routes_of
from dgmon.service.api.resolver import Api
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger

cloud = Cloud()
api = Api(routes_of("upkeep"))


# Events hold tokens, so not even POWERTOOLS_LOGGER_LOG_EVENT may have them logged.
@logger.inject_lambda_context(log_event=False)
def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return api.resolve(cloud, event, context)
