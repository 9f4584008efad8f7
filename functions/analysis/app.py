"""The routes that calculate from records or Parquet, and so need polars."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.api.functions import routes_of
from dgmon.service.api.resolver import resolve
from dgmon.service.aws.cloud import Cloud

cloud = Cloud()
routes = routes_of("analysis")


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return resolve(event, context, routes, cloud)
