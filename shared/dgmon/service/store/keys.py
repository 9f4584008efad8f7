"""The layout of the buckets and the table. docs/architecture.md describes it; what lies under `sites/` is for ever."""

from urllib.parse import quote

from dgmon.core import exports

FORMAT = exports.FORMAT
SITES = "sites/"
FORMS, DIRECT = "forms/", "raw/"
RECORDS, DRY_RUNS = "records/", "dry-runs/"


def site_folder(site_id: str) -> str:
    return f"{SITES}{site_id}/"


def journal(site_id: str) -> str:
    return f"{site_folder(site_id)}journal/"


def event(site_id: str, number: int) -> str:
    return f"{journal(site_id)}{number:08}.json"


def manifests(site_id: str) -> str:
    return f"{site_folder(site_id)}uploads/"


def manifest(site_id: str, upload_id: str) -> str:
    return f"{manifests(site_id)}{upload_id}.json"


def raw_file(site_id: str, sha256: str) -> str:
    return f"{site_folder(site_id)}files/{sha256}"


def form(site_id: str, upload_id: str, filename: str) -> str:
    # Escaped, since S3 would fill in "${filename}".
    return f"{FORMS}{site_id}/{upload_id}/{quote(filename, safe='')}"


def records(site_id: str, upload_id: str, root: str = RECORDS) -> str:
    """What is read under settings that are only being tried goes under `DRY_RUNS`, where it expires."""
    return f"{root}{site_id}/{upload_id}/"


def hourly(site_id: str, year: int) -> str:
    return f"hourly/year={year}/{site_id}.parquet"


def download(site_id: str, name: str) -> str:
    return f"downloads/{site_id}/{name}"


def partition(site_id: str) -> str:
    return f"site#{site_id}"


def check_format(stored_format: int) -> int:
    if stored_format > FORMAT:
        raise ValueError(f"stored by a newer dgmon (format {stored_format}); this one reads up to {FORMAT}")
    return stored_format
