"""Counts what the functions ask of AWS, and what AWS would charge for it."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from dgmon.emulator.services import AwsCall
from dgmon.emulator.stack import Stack

#: us-east-1, on demand, in dollars, with no free tier.
PRICES = {
    "S3 write or list": 0.005 / 1e3,
    "S3 read": 0.0004 / 1e3,
    "write unit": 0.625 / 1e6,
    "read unit": 0.125 / 1e6,
    "SQS request": 0.50 / 1e6,
    "mail": 0.10 / 1e3,
    "API request": 1.00 / 1e6,
    "invocation": 0.20 / 1e6,
    "GB-second": 0.0000166667,
    "GB out": 0.09,
    "GB of logs": 0.50,
    "alarm-month": 0.10,
    "metric-month": 0.30,
}
_LOGGED_BYTES = 1_000  # assumed for an invocation, with Lambda's own lines
#: Lambda bills the waiting too. These are assumed, since moto's times say nothing of AWS's.
LATENCY_S = {"s3": 0.030, "dynamodb": 0.010, "sqs": 0.020, "sesv2": 0.150, "sns": 0.050}


@dataclass
class Usage:
    calls: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By function and operation."""
    units: Counter[str] = field(default_factory=Counter)
    gb_seconds: float = 0
    bytes_out: int = 0
    """Of the API's answers."""
    bytes_read: int = 0
    bytes_written: int = 0
    compute_s: float = 0
    """In the functions' own code."""
    longest_s: float = 0
    """Of one invocation, with the assumed waiting."""

    @property
    def dollars(self) -> float:
        logged_bytes = self.units["invocation"] * _LOGGED_BYTES
        amounts = {"GB-second": self.gb_seconds, "GB out": self.bytes_out / 2**30, "GB of logs": logged_bytes / 2**30}
        return sum(PRICES[name] * count for name, count in (*self.units.items(), *amounts.items()))


@contextmanager
def metered(stack: Stack) -> Iterator[Usage]:
    """For a stack whose queues are worked off in one thread."""
    usage, in_moto_s, waiting_s = Usage(), [0.0], [0.0]

    def intercept(call: AwsCall, proceed: Callable[[], Any]) -> Any:
        answer, started_s = {}, time.perf_counter()
        try:
            return (answer := proceed())
        finally:
            in_moto_s[0] += time.perf_counter() - started_s
            waiting_s[0] += LATENCY_S[call.service]
            if call.caller != "stack" or call.operation == "PutObject":
                _count(usage, call, answer)

    def timed(function: Any) -> Callable[[dict[str, Any]], Any]:
        def invoke(event: dict[str, Any]) -> Any:
            in_moto_s[0], waiting_s[0], started_s = 0, 0, time.perf_counter()
            answer = type(function).invoke(function, event)
            own_s = time.perf_counter() - started_s - in_moto_s[0]
            megabytes = function.properties["MemorySize"]
            billed_s = own_s * max(1, 1769 / megabytes) + waiting_s[0]  # 1,769 MB buy one whole processor
            usage.compute_s, usage.longest_s = usage.compute_s + own_s, max(usage.longest_s, billed_s)
            usage.gb_seconds += billed_s * megabytes / 1024
            usage.units.update({"invocation": 1} | ({"SQS request": 2} if "Records" in event else {"API request": 1}))
            usage.bytes_out += len((answer or {}).get("body", "")) * 3 // 4  # it is in base64
            return answer

        return invoke

    stack.services.interceptors.append(intercept)
    for function in stack.functions.values():
        vars(function)["invoke"] = timed(function)
    try:
        yield usage
    finally:
        stack.services.interceptors.remove(intercept)
        for function in stack.functions.values():
            del vars(function)["invoke"]


def _count(usage: Usage, call: AwsCall, answer: dict[str, Any]) -> None:
    given = call.parameters
    usage.calls[call.caller, call.operation] += 1
    match call.service, call.operation:
        case "s3", "GetObject" | "HeadObject":
            usage.units["S3 read"] += 1
            usage.bytes_read += answer.get("ContentLength", 0) * (call.operation == "GetObject")
        case "s3", _:
            usage.units["S3 write or list"] += 1
            usage.bytes_written += len(given.get("Body", b""))
        case "dynamodb", "PutItem" | "BatchWriteItem":
            requests = next(iter(given.get("RequestItems", {}).values()), [{"PutRequest": given}])
            sizes = [_size(request.get("PutRequest", {}).get("Item", {})) for request in requests]
            usage.units["write unit"] += sum(math.ceil(size / 1024) or 1 for size in sizes)
            usage.bytes_written += sum(sizes)
        case "dynamodb", _:
            apart = next(iter(answer.get("Responses", {}).values()), [answer.get("Item", {})])
            sizes = [sum(map(_size, answer["Items"]))] if "Items" in answer else list(map(_size, apart))
            usage.units["read unit"] += sum(math.ceil(size / 4096) or 1 for size in sizes)
            usage.bytes_read += sum(sizes)
        case "sesv2", _:
            usage.units["mail"] += 1
        case _:
            usage.units["SQS request"] += 1


def _size(item: dict[str, Any]) -> int:
    return sum(len(name) + len(next(iter(value.values()))) for name, value in item.items())
