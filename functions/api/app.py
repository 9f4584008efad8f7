"""The API, but for the routes that need polars or numpy."""

from typing import Any

from dgmon.core.startup import no_garbage_collection

with no_garbage_collection():
    from aws_lambda_powertools.utilities.typing import LambdaContext

    from dgmon.service.api.functions import routes_of
    from dgmon.service.api.resolver import resolve
    from dgmon.service.aws.cloud import Cloud

    cloud = Cloud()
    routes = routes_of("api")


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return resolve(event, context, routes, cloud)
