"""Everything that users stored, as objects: what `export` takes out, `import` puts in, and `rebuild` starts from."""

from concurrent.futures import ThreadPoolExecutor

from dgmon.service.aws.bucket import THREADS
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys, sites


def site_ids(cloud: Cloud) -> list[str]:
    """From S3 alone."""
    return [name for name in cloud.data.folders(keys.SITES) if sites.is_id(name)]


def still_rebuilding(cloud: Cloud, ids: list[str], generation: str) -> list[str]:
    def is_waiting(site_id: str) -> bool:
        if site := sites.find(cloud, site_id):
            return site.progress.generation < generation or site.is_recalculating
        return bool(cloud.data.find(keys.event(site_id, 1)))  # files can wait for a site that nobody has registered

    _ = cloud.table, cloud.data  # threads can share a client, but not make one
    with ThreadPoolExecutor(THREADS) as pool:
        return [site_id for site_id, waiting in zip(ids, pool.map(is_waiting, ids), strict=True) if waiting]
