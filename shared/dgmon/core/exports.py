"""The folder that `dgmon export` writes: the stored objects under their keys, and a list of their hashes."""

import re
from collections.abc import Iterable, Sequence
from typing import Annotated

from pydantic import Field

from dgmon.core.models import Model

FORMAT = 4
"""The format version of export.json, and of the JSON under `sites/`."""
CONTENTS = "export.json"
FLEET = "_fleet"
"""Stands in a key where a site's id would. Its journal holds people's grants, and the tokens of several sites."""
KEY_PATTERN = (
    rf"^sites/([a-z0-9][a-z0-9-]{{0,62}}|{FLEET})/"
    r"(journal/[0-9]{8}\.json|uploads/[0-9a-f-]{30,43}\.json|files/[0-9a-f]{64}"
    r"|reports/[0-9]{4}-[0-9]{2}/[0-9]{4}(\.json|(-owner)?\.pdf)|statements/[0-9a-f]{12}\.(json|pdf))$"
)


class Contents(Model):
    format: int
    sha256: dict[Annotated[str, Field(pattern=KEY_PATTERN)], str]
    """By key."""


def site_of(key: str) -> str:
    return key.split("/")[1]


def sites_of(keys: Iterable[str]) -> list[str]:
    return sorted({*map(site_of, keys)} - {FLEET})


def kind_of(key: str) -> str:
    return "pdf" if key.endswith(".pdf") else key.split("/")[2]


#: Each kind comes after those that it refers to. A site exists only once its journal does.
KINDS = ("files", "pdf", "uploads", "reports", "statements", "journal")


def lost_events(keys: Iterable[str], last: int = 0) -> list[int]:
    """The journal's event numbers that are missing from one site's keys, up to their highest or to `last`."""
    present = {int(match[1]) for key in keys if (match := re.search(r"/journal/([0-9]{8})\.json$", key))}
    return sorted(set(range(1, max([last, *present]) + 1)) - present)


def loss_text(site_id: str, numbers: Sequence[int]) -> str:
    shown = ", ".join(map(str, numbers[:10])) + (", …" if len(numbers) > 10 else "")
    return f"the journal of {site_id} lacks {'events' if len(numbers) > 1 else 'event'} {shown}"
