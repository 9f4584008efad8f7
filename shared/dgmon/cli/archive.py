"""`dgmon export` and `dgmon import`."""

import hashlib
import re
import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dgmon.cli.files import with_progress
from dgmon.cli.operate import ACCEPT_LOSS, rebuild_and_wait, refuse_loss
from dgmon.core.errors import DgmonError, counted, quoted
from dgmon.core.slicing import slices

if TYPE_CHECKING:
    from dgmon.client import Client

_FORMS_AT_ONCE = 20


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
def export(folder: Path) -> None:
    """Copy everything that users stored in the stack at DGMON_URL into a new folder.

    It holds raw files, contacts and tokens' hashes: keep it private.
    """
    from dgmon.client import Client
    from dgmon.core import exports

    if folder.exists() and any(folder.iterdir()):
        raise DgmonError(f"{folder}: it is not empty. Choose a new folder.")
    client, hashes = Client.from_environment(), {}
    try:
        with tempfile.TemporaryDirectory(dir=folder.resolve().parent, prefix=f".{folder.name}-") as scratch:
            (draft := Path(scratch) / "export").mkdir(mode=0o700)
            # Twice, since a file that arrives meanwhile can be listed with its manifest but without its bytes.
            for kinds in (exports.KINDS, ("files",)):
                for stored in _objects(client):
                    if stored["key"] not in hashes and exports.kind_of(stored["key"]) in kinds:
                        (path := draft / stored["key"]).parent.mkdir(parents=True, exist_ok=True)
                        path.write_bytes(content := client.fetch(stored["url"]))
                        hashes[stored["key"]] = hashlib.sha256(content).hexdigest()
            contents = exports.Contents(format=exports.FORMAT, sha256=hashes)
            (draft / exports.CONTENTS).write_text(contents.model_dump_json(indent=1))
            draft.replace(folder.resolve())
    except OSError as error:
        raise DgmonError(f"{folder}: cannot be written: {error.strerror}") from None
    click.echo(f"{folder}: {counted(len(hashes), 'object')} of {counted(len(exports.sites_of(hashes)), 'site')}")


@click.command("import")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path), metavar="DIR")
@ACCEPT_LOSS
def import_(folder: Path, accept_loss: bool) -> None:
    """Put an export into the stack at DGMON_URL, and calculate its sites.

    Nothing that the stack holds is replaced. If it is cut short, run it again.
    """
    from dgmon.client import Client
    from dgmon.connection import Connection
    from dgmon.core import exports

    client, hashes = Client.from_environment(), _checked_contents(folder)
    by_site = groupby(sorted(hashes), exports.site_of)
    lost = {site_id: numbers for site_id, own in by_site if (numbers := exports.lost_events(own))}
    if lost and not accept_loss:
        refuse_loss(lost, "Nothing was imported")
    missing, storage = set(hashes), Connection()
    for stored in _objects(client, check_journals="false"):
        if (key := stored["key"]) in hashes:
            missing.remove(key)
            if (
                exports.kind_of(key) != "files"
                and hashlib.sha256(client.fetch(stored["url"])).hexdigest() != hashes[key]
            ):
                site = quoted(exports.site_of(key))
                raise DgmonError(f"the stack has a site {site} with another history ({key}). Nothing was imported.")
    ordered = sorted(missing, key=lambda key: (exports.KINDS.index(exports.kind_of(key)), key))
    for batch in with_progress(slices(ordered, _FORMS_AT_ONCE), "sending", "batch"):
        for key, form in zip(batch, client.call("POST", "/v1/archive", {"keys": batch})["forms"], strict=True):
            storage.post_form(form, (folder / key).read_bytes())
    site_ids = exports.sites_of(hashes)
    if hashes:
        rebuild_and_wait(client, site_ids, accept_loss)
    click.echo(f"{counted(len(site_ids), 'site')} imported, with {counted(len(ordered), 'new object')}")


def _objects(client: "Client", **query: str) -> Iterator[Any]:
    from dgmon.core.exports import KEY_PATTERN

    for stored in client.listed("/v1/archive", "objects", limit=50, **query):
        if not re.fullmatch(KEY_PATTERN, stored["key"]):
            raise DgmonError(f"the stack holds {quoted(stored['key'])}, which this dgmon does not know. Upgrade dgmon.")
        yield stored


def _checked_contents(folder: Path) -> dict[str, str]:
    from dgmon.core import exports

    path = folder / exports.CONTENTS
    try:
        contents = exports.Contents.model_validate_json(path.read_bytes())
        if contents.format > exports.FORMAT:
            raise DgmonError(f"{path}: written by a newer dgmon (format {contents.format}). Upgrade dgmon.")
        for key, expected in contents.sha256.items():
            if hashlib.sha256((path := folder / key).read_bytes()).hexdigest() != expected:
                raise DgmonError(f"{path}: it has changed since the export. Nothing was imported.")
    except OSError as error:
        raise DgmonError(f"{path}: {error.strerror}. Give a whole folder from `dgmon export`.") from None
    except ValueError:
        raise DgmonError(f"{path}: it is damaged, or was written by a newer dgmon") from None
    return contents.sha256
