"""The routes that rebuild, replay, export and import, whose rights no public route should have."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.api.functions import routes_of
from dgmon.service.api.resolver import resolve
from dgmon.service.aws.cloud import Cloud

cloud = Cloud()
routes = routes_of("upkeep")


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return resolve(event, context, routes, cloud)
