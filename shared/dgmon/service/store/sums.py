"""The sums of each month and year, from which any period's figures come without reading its days."""

from collections.abc import Mapping
from datetime import date

from dgmon.analysis.sums import Sums
from dgmon.core.periods import Period
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys


def months(cloud: Cloud, site_id: str, first: date, last: date) -> dict[Period, Sums]:
    """A month with no data has none."""
    items = cloud.table.between(keys.partition(site_id), f"month#{first:%Y-%m}", f"month#{last:%Y-%m}")
    return {Period.month(key.removeprefix("month#")): Sums.model_validate(value) for key, value in items}


def years(cloud: Cloud, site_id: str) -> list[Sums]:
    return [Sums.model_validate(item.value) for item in cloud.table.under(keys.partition(site_id), "year#")]


def save(cloud: Cloud, site_id: str, sums: Mapping[Period, Sums | None]) -> None:
    values = {f"{period.by}#{period}": added and added.model_dump() for period, added in sums.items()}
    cloud.table.write(keys.partition(site_id), values)
