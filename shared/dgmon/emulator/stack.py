"""Wires the local stack together, and runs it."""

import hashlib
import logging
import os
import socket
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Self

from botocore.credentials import Credentials
from werkzeug import Request, Response
from werkzeug.serving import make_server

from dgmon.core.errors import DgmonError
from dgmon.emulator import resources
from dgmon.emulator.folder import Folder
from dgmon.emulator.functions import Function, Poller, scheduled_events
from dgmon.emulator.gateway import Gateway
from dgmon.emulator.mirror import Mirror
from dgmon.emulator.services import S3_PATH, AwsCall, Services
from dgmon.emulator.storage import Storage
from dgmon.emulator.template import FUNCTION, Template
from dgmon.service.aws.cloud import Cloud
from dgmon.service.aws.telemetry import logger
from dgmon.service.store.credentials import digest

SENDER = "dgmon@example.org"
_RETRY_AFTER_S = 2


class Stack:
    """Serves from when it is entered. Queues and schedules wait for `run_in_background`, or for `drain`."""

    def __init__(
        self,
        data: Path,
        port: int = 0,
        token: str | None = None,
        weather_url: str = "",
        name: str = "dgmon",
        sign_in: Mapping[str, str] | None = None,
    ) -> None:
        """`sign_in` has the template's parameters for OpenID Connect."""
        os.environ.update(AWS_EC2_METADATA_DISABLED="true", POWERTOOLS_METRICS_DISABLED="true")
        self.on_failure: Callable[[str, Exception], None] = log_failure
        self.ready = threading.Event()
        """Until it is set, the health route answers 503."""
        self._stopping, self._news = threading.Event(), threading.Condition()
        self._threads: list[threading.Thread] = []
        with ExitStack() as opened:
            self._socket = opened.enter_context(_listen(port))
            self.folder = Folder(data)
            opened.callback(self.folder.database.close)
            self.url = f"http://127.0.0.1:{self._socket.getsockname()[1]}"
            self.token = token or self.folder.admin_token()
            parameters = {"AdminTokenSha256": digest(self.token), "MailFrom": SENDER, "WeatherUrl": weather_url}
            self.template = Template(name, {**parameters, "MailPauseSeconds": "0", **(sign_in or {})})
            # No account has these. The secret follows from the token, so that links cannot be forged.
            secret = hashlib.sha256(f"links of {self.token}".encode()).hexdigest()
            self.services = Services(self.url, Credentials("dgmon-local", secret))
            opened.callback(resources.delete, self.template)
            self._provide()
            self._opened = opened.pop_all()

    def _provide(self) -> None:
        resources.create(self.template, self.services, SENDER)
        mirror = Mirror(self.folder, self.template)
        mirror.restore()
        functions = [Function(properties, self.services) for properties in self.template.of_type(FUNCTION).values()]
        self.functions = {function.name: function for function in functions}
        self.pollers = {
            function.name: Poller(function, source, self.services, self._failed)
            for function in functions
            for source in function.events("SQS")
        }
        self.cloud = Cloud(self.functions["api"].cloud.variables, self.services.client)
        self.services.interceptors += [mirror, self._wake_pollers]
        self._gateway = Gateway(functions, self._failed)
        self._storage = Storage(self.services, self.cloud.inbox.name, self.token)

    def __enter__(self) -> Self:
        logging.getLogger("werkzeug").setLevel(logging.ERROR)  # its lines would hold presigned links
        application = Request.application(self._answer)
        self._server = make_server("127.0.0.1", 0, application, threaded=True, fd=self._socket.fileno())
        self._spawn(lambda: self._server.serve_forever(poll_interval=0.02))
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._server.shutdown()
        self._wake()
        for thread in self._threads:
            thread.join(timeout=3)  # whatever is cut short is still on its queue at the next start
        with Services.lock:
            self.on_failure = lambda name, error: None
            self._opened.close()

    def run_in_background(self) -> None:
        for poller in self.pollers.values():
            self._spawn(lambda poller=poller: self._keep_polling(poller))  # type: ignore[misc]
        self._spawn(self._keep_time)

    def drain(self) -> None:
        """Works off every queue in this thread. A message that fails is tried again until it is dead-lettered."""
        while any([poller.poll() for poller in self.pollers.values()]):  # noqa: C419 (each gets its turn)
            pass

    def wait_until_idle(self) -> None:
        pollers = self.pollers.values()
        while True:
            if not any(poller.is_working for poller in pollers):  # asking moto would slow that work by a fifth
                # Work moves from queue to queue, and could slip past a look at one after another.
                with Services.lock:
                    if not any(poller.has_messages() for poller in pollers):
                        return
            time.sleep(0.05)

    def fire_schedules(self, minute: datetime) -> None:
        for function in self.functions.values():
            for event in scheduled_events(function, minute):
                try:
                    function.invoke(event)
                except Exception as error:  # noqa: BLE001 (as Lambda does)
                    self._failed(function.name, error)

    def _answer(self, request: Request) -> Response:
        if request.path == "/v1/health" and not self.ready.is_set():
            return Response('{"message": "Starting"}', 503, content_type="application/json")
        return (self._storage if request.path.startswith(f"{S3_PATH}/") else self._gateway).answer(request)

    def _failed(self, function_name: str, error: Exception) -> None:
        self.on_failure(function_name, error)

    def _spawn(self, run: Callable[[], None]) -> None:
        self._threads.append(thread := threading.Thread(target=run, daemon=True))
        thread.start()

    def _keep_polling(self, poller: Poller) -> None:
        while not self._stopping.is_set():
            try:
                if poller.poll(_RETRY_AFTER_S):
                    continue
            except Exception as error:  # noqa: BLE001 (a full disk, say, must not end the polling)
                self._failed(poller.function.name, error)
            with self._news:
                self._news.wait(timeout=1)

    def _keep_time(self) -> None:
        while True:
            minute = datetime.now(UTC).replace(second=0, microsecond=0) + timedelta(minutes=1)
            if self._stopping.wait((minute - datetime.now(UTC)).total_seconds() + 0.1):
                return
            self.fire_schedules(minute)

    def _wake_pollers(self, call: AwsCall, proceed: Callable[[], Any]) -> Any:
        answer = proceed()
        if call.operation.startswith("SendMessage") or call.parameters.get("Bucket") == self.cloud.inbox.name:
            self._wake()
        return answer

    def _wake(self) -> None:
        with self._news:
            self._news.notify_all()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port), backlog=128)
    except OSError as error:
        raise DgmonError(f"cannot listen on port {port}: {os.strerror(error.errno or 0)}. Choose --port.") from None


def log_failure(function_name: str, error: Exception) -> None:
    logger.error("a function failed", exc_info=error, function=function_name)
