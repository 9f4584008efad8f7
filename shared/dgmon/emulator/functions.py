"""Lambda's part: loads a function's real handler, and calls it with a context."""

import threading
import time
import uuid
from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import PurePosixPath
from typing import Any

from dgmon.emulator.services import Services
from dgmon.emulator.template import ACCOUNT, REGION, ROOT
from dgmon.service.aws.cloud import Cloud


@dataclass
class _Context:
    function_name: str
    memory_limit_in_mb: int
    deadline_s: float
    aws_request_id: str = field(default_factory=lambda: str(uuid.uuid4()))

    @property
    def invoked_function_arn(self) -> str:
        return f"arn:aws:lambda:{REGION}:{ACCOUNT}:function:{self.function_name}"

    def get_remaining_time_in_millis(self) -> int:
        return max(0, round((self.deadline_s - time.monotonic()) * 1000))


class Function:
    def __init__(self, properties: dict[str, Any], services: Services) -> None:
        self.properties, self.name = properties, PurePosixPath(properties["CodeUri"]).name
        self.timeout_s: float = properties["Timeout"]
        variables = {name: str(value) for name, value in properties["Environment"]["Variables"].items()}
        if "CONSOLE_URL" in variables:
            variables["CONSOLE_URL"] = services.url
        self.cloud = Cloud(variables, lambda service: services.client(service, self.name))
        self._busy = threading.RLock()  # a Lambda process handles one event at a time

    def events(self, kind: str) -> list[dict[str, Any]]:
        """The properties of each of its event sources of one type."""
        return [one["Properties"] for one in (self.properties["Events"] or {}).values() if one["Type"] == kind]

    def invoke(self, event: dict[str, Any]) -> Any:
        with self._busy:
            handler, memory_mb = self._handler, self.properties["MemorySize"]
            return handler(event, _Context(self.name, memory_mb, time.monotonic() + self.timeout_s))

    @cached_property
    def _handler(self) -> Any:
        module_name, handler_name = self.properties["Handler"].rsplit(".", 1)
        spec = spec_from_file_location(f"{self.name}_app", ROOT / self.properties["CodeUri"] / f"{module_name}.py")
        assert spec and spec.loader
        spec.loader.exec_module(module := module_from_spec(spec))
        # In Lambda it comes from the process's environment, which here all functions would share.
        vars(module)["cloud"] = self.cloud
        return getattr(module, handler_name)
