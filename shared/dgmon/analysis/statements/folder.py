"""The folder in which an auditor gets a statement."""

import hashlib
import re
from collections.abc import Mapping

from pydantic import ValidationError

from dgmon.analysis.statements.statement import StatedUpload, Statement
from dgmon.core.errors import DgmonError
from dgmon.hourly.site.loading import dotted, explain

JSON, PDF, SUMS = "statement.json", "statement.pdf", "SHA256SUMS"


def sha256_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def path_of(upload: StatedUpload) -> str:
    """Under its own name, as far as every file system takes that."""
    name = re.sub(r"[^\w .()+-]", "_", re.split(r"[/\\]", upload.filename)[-1], flags=re.ASCII)[-120:].strip(". ")
    return f"files/{upload.upload_id}/{name or 'file'}"


def sums_text(hashes: Mapping[str, str]) -> str:
    """In the form that `sha256sum --check` reads."""
    return "".join(f"{sha256}  {path}\n" for path, sha256 in hashes.items())


def parsed(content: bytes, origin: object) -> Statement:
    try:
        return Statement.model_validate_json(content)
    except ValidationError as error:
        place, message = explain(error.errors()[0])
        raise DgmonError(f"{origin}: {dotted(place)}: {message}") from None
