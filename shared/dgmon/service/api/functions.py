"""Which function serves which routes. Their libraries would not fit one Lambda, nor start as fast."""

from importlib import import_module

from dgmon.service.api.routing import Route, Routes

MODULES = {
    "api": (
        *("service", "sites", "search", "tokens", "sessions", "uploads", "hourly", "summary", "flags"),
        *("totals", "performance", "log", "reports", "headlines", "statements", "account"),
        *("files", "fleet", "fleet_map", "comparisons", "changes", "reference", "savings", "expected"),
        *("corrections", "audit", "alarms", "anomalies", "console"),
    ),
    "analysis": ("intervals", "trace", "downloads", "dry_runs", "drafts", "plant_changes", "commissioning"),
    "upkeep": ("upkeep",),
    "research": ("load", "bills", "simulations"),
    "sheet": ("notes",),
}


def subjects_of(function: str) -> list[Routes]:
    return [import_module(f"dgmon.service.api.routes.{name}").routes for name in MODULES[function]]


def routes_of(function: str) -> list[Route]:
    return [route for subject in subjects_of(function) for route in subject.all]
