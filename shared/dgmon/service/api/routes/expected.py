"""Actual against expected."""

from dgmon.service.api.routing import Routes

routes = Routes("Performance")
