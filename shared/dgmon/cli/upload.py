"""`dgmon upload`."""

from pathlib import Path

import click

from dgmon.cli.files import INPUT, OUTPUT, check_outputs, with_progress, write_all
from dgmon.core import limits
from dgmon.core.errors import DgmonError, counted, printable


@click.command()
@click.option("--site", "site_id", required=True, metavar="ID", help="The site's id.")
@click.option("--receipts", "receipts_path", type=OUTPUT, help="Write each file's receipt to this JSON file.")
@click.option(
    "--timeout", type=click.IntRange(0), default=900, show_default=True, help="Seconds to wait for a receipt."
)
@click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
def upload(site_id: str, files: tuple[Path, ...], receipts_path: Path | None, timeout: int) -> None:
    """Send logger files to the stack at DGMON_URL, and wait for their receipts.

    Where two files hold the same record, the later one wins. It fails if a file is rejected.
    """
    from dgmon.cli import receipt_text
    from dgmon.client import Client

    check_outputs([receipts_path], files)
    client = Client.from_environment()
    if large := next((path for path in files if path.stat().st_size > limits.FILE_BYTES), None):
        raise DgmonError(f"{large}: over the limit of {limits.FILE_BYTES // limits.MB} MB. Split it. Nothing was sent.")
    upload_ids: list[str] = []
    for path in with_progress(files, "sending"):
        try:
            upload_ids.append(client.upload(site_id, path))
        except (DgmonError, OSError) as error:
            before = f"\nThe {counted(len(upload_ids), 'file')} before it arrived." if upload_ids else ""
            raise DgmonError(f"{path}: not sent: {getattr(error, 'strerror', error)}{before}") from None
    receipts = client.receipts(site_id, upload_ids, timeout)
    if receipts_path:
        write_all({receipts_path: receipt_text.as_json(receipts)})
    taken = [receipt for receipt in receipts if receipt.status not in ("rejected", "pending")]
    for line in receipt_text.describe_all(taken):
        click.echo(line)
    failures = [line for one in receipts if one.status == "rejected" for line in receipt_text.describe(one)]
    failures += [
        f"{printable(one.filename)}: it has arrived as upload {one.upload_id}, but is still pending"
        for one in receipts
        if one.status == "pending"
    ]
    if failures:
        raise DgmonError("\n".join(failures))
