"""The resources of one stack, as a function's environment names them."""

import os
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import boto3
from botocore.config import Config

from dgmon.service.aws.bucket import THREADS, Bucket
from dgmon.service.aws.queue import Queue
from dgmon.service.aws.table import Table

if TYPE_CHECKING:
    from dgmon.service.aws.mail import Mailer

CONFIG = Config(retries={"mode": "standard"}, connect_timeout=5, max_pool_connections=THREADS)
# The bucket's regional host: the global one redirects for a new bucket, which breaks a presigned POST.
_S3_CONFIG = CONFIG.merge(Config(signature_version="s3v4", s3={"addressing_style": "virtual"}))


def _aws_client(service: Any) -> Any:
    return boto3.client(service, config=_S3_CONFIG if service == "s3" else CONFIG)


class Cloud:
    """Clients are made on first use, so a function pays only for the services that it calls."""

    def __init__(self, settings: Mapping[str, str] = os.environ, connect: Callable[[str], Any] = _aws_client) -> None:
        self.settings = settings
        self._connect = connect
        self._clients: dict[str, Any] = {}

    @cached_property
    def inbox(self) -> Bucket:
        """Where files arrive."""
        return Bucket(self._client("s3"), self.settings["INBOX_BUCKET"])

    @cached_property
    def data(self) -> Bucket:
        return Bucket(self._client("s3"), self.settings["DATA_BUCKET"])

    @cached_property
    def table(self) -> Table:
        return Table(self._client("dynamodb"), self.settings["TABLE"], lambda: self.data)

    @cached_property
    def mail(self) -> "Mailer":
        from dgmon.service.aws.mail import Mailer  # the email package is slow to import, and the API sends no mail

        return Mailer(self._client("sesv2"), self.settings["MAIL_FROM"])

    def queue(self, name: str) -> Queue:
        return Queue(self._client("sqs"), self.settings[f"{name.upper().replace('-', '_')}_QUEUE_URL"])

    def notify_operators(self, subject: str, message: str) -> None:
        # SNS takes a subject of one line and under 100 characters.
        line = " ".join("".join(c if c.isprintable() else " " for c in subject).split())[:99]
        self._client("sns").publish(TopicArn=self.settings["OPERATOR_TOPIC_ARN"], Subject=line, Message=message)

    def _client(self, service: str) -> Any:
        if service not in self._clients:
            self._clients[service] = self._connect(service)
        return self._clients[service]
