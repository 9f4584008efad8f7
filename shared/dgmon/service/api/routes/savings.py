"""What a plant has saved."""

from dgmon.service.api.routing import Routes

routes = Routes("Performance")
