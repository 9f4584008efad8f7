"""The reference's example for each route: a request from requests.yaml, and what a stack answered to it."""

import json
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
URL = "https://dgmon.example.org"


def recorded() -> dict[str, Any]:
    """By the name of the route's function."""
    path = FOLDER / "answers.json"
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
