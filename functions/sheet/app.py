"""A site's data sheet, whose PDF needs WeasyPrint."""

from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from dgmon.service.api.functions import routes_of
from dgmon.service.api.resolver import resolve
from dgmon.service.aws.cloud import Cloud

cloud = Cloud()
routes = routes_of("sheet")


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    return resolve(event, context, routes, cloud)
