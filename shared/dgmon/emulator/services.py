"""boto3 clients whose requests go to moto inside this process, and never onto a network."""

import threading
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import botocore.session
from botocore.awsrequest import AWSPreparedRequest, AWSResponse
from botocore.config import Config
from botocore.credentials import Credentials
from moto.core.botocore_stubber import BotocoreStubber, MockRawResponse

from dgmon.emulator.template import REGION
from dgmon.service.aws.cloud import CONFIG

S3_PATH = "/s3"
_HOSTS = {"sesv2": "email"}
_CONFIG = CONFIG.merge(Config(signature_version="v4", retries={"total_max_attempts": 1}, proxies={}))
_S3_CONFIG = _CONFIG.merge(Config(signature_version="s3v4", s3={"addressing_style": "path"}))


class AwsCall(NamedTuple):
    caller: str
    """A function's name, or `stack` for what AWS itself would do."""
    service: str
    operation: str
    parameters: dict[str, Any]


Interceptor = Callable[[AwsCall, Callable[[], Any]], Any]
"""Takes a call and a function that makes it, and returns its answer."""


@cache
def _session() -> botocore.session.Session:
    # No profile and no file: a laptop that is logged in to AWS must look like one that is not.
    nothing: Any = (None, None, None, None)
    return botocore.session.Session(dict.fromkeys(("profile", "config_file", "credentials_file"), nothing))


class Services:
    #: moto's conditional writes are not atomic, and all stacks of a process share its backends.
    lock = threading.RLock()

    def __init__(self, url: str, credentials: Credentials) -> None:
        self.url, self.credentials = url, credentials
        self.interceptors: list[Interceptor] = []
        """The last is the outermost."""
        self._clients: dict[str, Any] = {}

    def client(self, service: str, caller: str = "stack") -> Any:
        with self.lock:
            shared = self._clients.get(service) or self._clients.setdefault(service, self._connect(service))
        # A copy for each caller, which is far quicker to make than a client.
        own = object.__new__(type(shared))
        own.__dict__.update(shared.__dict__, _make_api_call=partial(self._call, shared, service, caller))
        return own

    def _call(self, client: Any, service: str, caller: str, operation: str, parameters: dict[str, Any]) -> Any:
        call = AwsCall(caller, service, operation, parameters)
        proceed = partial(client._make_api_call, operation, dict(parameters))
        for interceptor in self.interceptors:
            proceed = partial(interceptor, call, proceed)
        with self.lock:
            return proceed()

    def _connect(self, service: Any) -> Any:
        endpoint = self.url + S3_PATH if service == "s3" else self.url
        client = _session().create_client(
            service,
            REGION,
            endpoint_url=endpoint,
            aws_access_key_id=self.credentials.access_key,
            aws_secret_access_key=self.credentials.secret_key,
            config=_S3_CONFIG if service == "s3" else _CONFIG,
        )
        client.meta.events.register("before-send", partial(_answer, endpoint, _HOSTS.get(service, service)))
        return client


def _answer(endpoint: str, host: str, request: AWSPreparedRequest, **_: Any) -> Any:
    """moto tells services apart by their names in AWS's domain."""
    request.url = f"https://{host}.{REGION}.amazonaws.com{request.url.removeprefix(endpoint)}"
    answered: Any = BotocoreStubber().process_request(request)
    status, headers, body = answered
    return AWSResponse(request.url, status, headers, MockRawResponse(body))
