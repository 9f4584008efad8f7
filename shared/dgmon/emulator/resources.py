"""Makes the template's resources in moto, whose own CloudFormation leaves out much of them."""

import json
from typing import Any

from moto.dynamodb.models import dynamodb_backends
from moto.s3.models import s3_backends
from moto.sqs.models import sqs_backends

from dgmon.emulator.services import Services
from dgmon.emulator.template import ACCOUNT, BUCKET, QUEUE, REGION, TABLE, TOPIC, Template

_QUEUE_ATTRIBUTES = ("FifoQueue", "VisibilityTimeout", "MessageRetentionPeriod", "RedrivePolicy")
_TABLE_PROPERTIES = ("BillingMode", "AttributeDefinitions", "KeySchema")


def backend(service: str) -> Any:
    """moto's state, for what no API can do: putting things back with the ids and times that they had."""
    backends: Any = {"s3": s3_backends, "dynamodb": dynamodb_backends, "sqs": sqs_backends}[service]
    return backends[ACCOUNT]["aws" if service == "s3" else REGION]


def notified_queues(template: Template) -> dict[str, str]:
    """For each bucket that announces its new objects, the queue's ARN."""
    return {
        template.name(logical_id): target["Queue"]
        for logical_id, bucket in template.of_type(BUCKET).items()
        for target in bucket.get("NotificationConfiguration", {}).get("QueueConfigurations", [])
    }


def create(template: Template, services: Services, sender: str) -> None:
    s3, sqs = services.client("s3"), services.client("sqs")
    for name in map(template.name, template.of_type(BUCKET)):
        s3.create_bucket(Bucket=name)
    # Only announced versions are ever read. The other bucket's would just fill the memory.
    for name in notified_queues(template):
        s3.put_bucket_versioning(Bucket=name, VersioningConfiguration={"Status": "Enabled"})
    for logical_id, table in template.of_type(TABLE).items():
        properties = {name: table[name] for name in _TABLE_PROPERTIES}
        services.client("dynamodb").create_table(TableName=template.name(logical_id), **properties)
        _narrow_queries(backend("dynamodb").tables[template.name(logical_id)])
    for logical_id, queue in sorted(template.of_type(QUEUE).items(), key=lambda pair: "RedrivePolicy" in pair[1]):
        attributes = {name: json.dumps(queue[name]) for name in _QUEUE_ATTRIBUTES if name in queue}
        sqs.create_queue(QueueName=template.name(logical_id), Attributes=attributes)
    for name in map(template.name, template.of_type(TOPIC)):
        services.client("sns").create_topic(Name=name)
    services.client("sesv2").create_email_identity(EmailIdentity=sender)


def _narrow_queries(table: Any) -> None:
    """moto sorts the whole table for each query, which a few years of days make slow. It gets only the range."""
    query = table.query

    def narrowed(partition: Any, comparison: str, bounds: list[Any], *rest: Any, **options: Any) -> Any:
        first, last = (bound.value for bound in bounds)
        held = table.items.get(partition, {})
        table.all_items = lambda: [item for key, item in held.items() if first <= key.value <= last]
        try:
            return query(partition, comparison, bounds, *rest, **options)
        finally:
            del table.all_items

    table.query = narrowed


def delete(template: Template) -> None:
    with Services.lock:
        for name in map(template.name, template.of_type(BUCKET)):
            if bucket := backend("s3").buckets.pop(name, None):
                for _, versions in bucket.keys.iterlists():
                    for version in versions:
                        getattr(version, "dispose", lambda: None)()
        for name in map(template.name, template.of_type(TABLE)):
            backend("dynamodb").tables.pop(name, None)
        for name in map(template.name, template.of_type(QUEUE)):
            backend("sqs").queues.pop(name, None)
