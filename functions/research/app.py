"""The load research routes, which need numpy and scipy."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.api.functions import routes_of
from dgmon.service.api.resolver import Api
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger

cloud = Cloud()
api = Api(routes_of("research"))


# Events hold tokens, so not even POWERTOOLS_LOGGER_LOG_EVENT may have them logged.
@logger.inject_lambda_context(log_event=False)
def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return api.resolve(cloud, event, context)
