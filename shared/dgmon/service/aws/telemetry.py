"""Logs and metrics, through Powertools. Every `dgmon.*` logger of the standard library writes through `logger`."""

from typing import Literal

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

NAMESPACE = "dgmon"
Metric = Literal["FilesRead", "FilesRejected", "RequestsFailed", "AlarmsOpen", "WeatherFetchesFailed"]
logger = Logger(service="dgmon")


def correlate(cause: str | None) -> None:
    """Marks this thread's log lines, and the messages that it sends, with the upload or request that led to them."""
    logger.thread_safe_append_keys(correlation_id=cause)


def correlation_id() -> str | None:
    return logger.thread_safe_get_current_keys().get("correlation_id")


def count(name: Metric, value: float = 1) -> None:
    """One metric for the whole stack. None has a site as its dimension, since each would be paid for monthly."""
    metrics = EphemeralMetrics(namespace=NAMESPACE)
    metrics.add_metric(name, MetricUnit.Count, value)
    metrics.flush_metrics()
