"""dgmon turns logger files into hourly data.

The names in `__all__` are the Python API, which docs/python.md describes. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from dgmon.core.versions import VERSION

__all__ = [
    "VERSION",
    "Client",
    "DgmonError",
    "HourlyData",
    "Receipt",
    "RefusedError",
    "Simulation",
    "WholeTotals",
    "performance",
    "process",
    "savings",
    "simulate",
    "simulate_population",
    "totals",
]

# Each is loaded on first use, since every Lambda function imports this package.
_HOMES = {
    "analysis.simulation.local": ("Simulation", "simulate", "simulate_population"),
    "client": ("Client",),
    "connection": ("RefusedError",),
    "core.errors": ("DgmonError",),
    "core.receipts": ("Receipt",),
    "frames": ("WholeTotals",),
    "offline": ("HourlyData", "performance", "process", "savings", "totals"),
}

if TYPE_CHECKING:
    from dgmon.analysis.simulation.local import Simulation, simulate, simulate_population
    from dgmon.client import Client
    from dgmon.connection import RefusedError
    from dgmon.core.errors import DgmonError
    from dgmon.core.receipts import Receipt
    from dgmon.frames import WholeTotals
    from dgmon.offline import HourlyData, performance, process, savings, totals
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"dgmon.{module}"), name)
        raise AttributeError(f"module 'dgmon' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
