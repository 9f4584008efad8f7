"""A site's utility bills, which live in its journal."""

from dgmon.analysis.research.bills import Bill
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import edits


def entered(cloud: Cloud, site_id: str) -> list[Bill]:
    return [Bill.model_validate(entry.body) for entry in edits.kept(cloud, site_id, "bill")]
