"""A stack's API, from Python."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self
from urllib.parse import urlencode, urlsplit

from dgmon.connection import Connection, site_path, waiting
from dgmon.core import limits
from dgmon.core.errors import DgmonError, printable
from dgmon.core.loggers import upload_name
from dgmon.core.receipts import Receipt
from dgmon.core.timezones import zone_named

if TYPE_CHECKING:
    import polars as pl

    from dgmon.frames import WholeTotals

Time = str | date | None
_PREVIEWS = re.compile(r"/v1/(drafts|sites/[^/]+/dry-runs/)")  # they change nothing, and their warnings are the answer
_SITES_ASKED_FOR_FAILURE = 20  # after an upgrade a whole fleet is recalculating, and each site costs a request


class Client:
    """The stack at `url`. With no `token`, it reads what is public.

    It follows pages to their end, and tries again after a lost connection, a 429 or a 5xx. A refusal raises
    `RefusedError`. `start` and `end` are ISO texts, dates or datetimes, in the site's standard time unless they carry
    an offset; `end` is exclusive. Further keywords are the route's parameters, such as `unit_system="metric"`.
    `hourly`, `summary`, `totals` and `performance` warn while a site is being recalculated, or its calculation has
    failed. The `warnings` in the answer to a change come as Python warnings too.
    """

    def __init__(self, url: str, token: str | None = None) -> None:
        self._connection = _connected(url, token, "url", "token")

    @classmethod
    def from_environment(cls) -> Self:
        """Connect to DGMON_URL with DGMON_TOKEN, as the commands do."""
        url, token = (os.environ.get(name, "").strip() for name in ("DGMON_URL", "DGMON_TOKEN"))
        client = cls.__new__(cls)
        client._connection = _connected(url, token, "DGMON_URL", "DGMON_TOKEN")
        return client

    @property
    def url(self) -> str:
        return self._connection.url

    def hourly(
        self,
        site: str,
        start: Time = None,
        end: Time = None,
        channels: Sequence[str] | None = None,
        **query: object,
    ) -> "pl.DataFrame":
        """Fetch a site's hours, in the frame that `dgmon.process` gives."""
        from dgmon import frames

        about = self.call("GET", site_path(site))
        self._warn_of_old([site] if about["recalculating"] else [])
        pages = self._csv(f"{site_path(site)}/hourly", query | {"start": start, "end": end, "channels": channels})
        table = frames.from_csv(pages)
        return frames.zoned(table, zone_named(about["timezone"]))

    def summary(
        self,
        sites: str | Sequence[str] | None = None,
        by: Literal["day", "month", "year", "total"] = "month",
        start: Time = None,
        end: Time = None,
        channels: Sequence[str] | None = None,
        **query: object,
    ) -> "pl.DataFrame":
        """Fetch `site`, `period`, NAME and NAME_coverage: for some sites, a search's filters, or all public sites."""
        from dgmon import frames

        asked = {"sites": _some(sites), "by": by, "start": start, "end": end, "channels": channels}
        pages = list(self._pages("/v1/summary", query | asked))
        self._warn_of_old([site for page in pages for site in page["recalculating"]])
        return frames.summary_from(pages)

    def totals(
        self,
        site: str,
        by: Literal["day", "month", "year", "total"] = "total",
        start: Time = None,
        end: Time = None,
        channels: Sequence[str] | None = None,
        **query: object,
    ) -> "WholeTotals":
        """Fetch a site's whole totals with their gaps, as `dgmon.totals` gives them."""
        from dgmon import frames

        asked = {"by": by, "start": start, "end": end, "channels": channels}
        pages = list(self._pages(f"{site_path(site)}/totals", query | asked))
        self._warn_of_old([site for page in pages if page["recalculating"]])
        for warning in dict.fromkeys(warning for page in pages for warning in page.get("warnings", ())):
            warnings.warn(warning, stacklevel=2)
        return frames.totals_from(pages)

    def fleet_totals(
        self,
        sites: str | Sequence[str] | None = None,
        by: Literal["day", "month", "year", "total"] = "total",
        start: Time = None,
        end: Time = None,
        channels: Sequence[str] | None = None,
        **query: object,
    ) -> "pl.DataFrame":
        """Fetch the rows of many sites' whole totals, each with its `site`. Sites are chosen as for `summary`."""
        from dgmon import frames

        asked = {"sites": _some(sites), "by": by, "start": start, "end": end, "channels": channels}
        pages = list(self._pages("/v1/totals", query | asked))
        self._warn_of_old([site for page in pages for site in page["recalculating"]])
        return frames.fleet_totals_from(pages)

    def performance(
        self, site: str, start: Time = None, end: Time = None, *, equipment: str | None = None, **query: object
    ) -> dict[str, Any]:
        """Fetch a period's energies, efficiencies and availability, as `dgmon.performance` gives them."""
        answer: dict[str, Any] = self.call(
            "GET", f"{site_path(site)}/performance", start=start, end=end, equipment=equipment, **query
        )
        self._warn_of_old([site] if answer["recalculating"] else [])
        return answer

    def savings(
        self, site: str, by: Literal["month", "year", "total"] = "month", start: Time = None, end: Time = None
    ) -> dict[str, Any]:
        """Fetch what a plant saved in money, as `dgmon.savings` gives it."""
        answer: dict[str, Any] = self.call("GET", f"{site_path(site)}/savings", by=by, start=start, end=end)
        self._warn_of_old([site] if answer["recalculating"] else [])
        return answer

    def expected(
        self,
        site: str,
        by: Literal["month", "year", "total"] = "month",
        start: Time = None,
        end: Time = None,
        **query: object,
    ) -> dict[str, Any]:
        """Fetch actual against promised output, with the account of the shortfall. `total` is of the whole period."""
        path, asked = f"{site_path(site)}/expected", query | {"start": start, "end": end}
        pages = list(self._pages(path, asked | {"by": by}))
        answer: dict[str, Any] = self.call("GET", path, by="total", **asked) if pages[1:] else pages[0]
        self._warn_of_old([site for page in pages if page["recalculating"]])
        return answer | {"rows": [row for page in pages for row in page["rows"]]}

    def notes(self, site: str) -> dict[str, Any]:
        """Fetch a site's data sheet, as sections of text."""
        answer: dict[str, Any] = self.call("GET", f"{site_path(site)}/notes")
        return answer

    def fleet_performance(
        self,
        sites: str | Sequence[str] | None = None,
        by: Literal["month", "year", "total"] = "month",
        start: Time = None,
        end: Time = None,
        figures: Sequence[str] | None = None,
        group: str = "site",
        **filters: object,
    ) -> "pl.DataFrame":
        """Fetch `group`, `period`, `sites`, NAME and NAME_coverage. `group` is site, fleet, or a filter's name."""
        from dgmon import frames

        asked = {"sites": _some(sites), "by": by, "start": start, "end": end, "figures": figures, "group": group}
        pages = list(self._pages("/v1/performance", filters | asked))
        self._warn_of_old([site for page in pages for site in page["recalculating"]])
        return frames.performance_from(pages)

    def peers(self, site: str, start: Time = None, end: Time = None, **query: object) -> dict[str, Any]:
        """Fetch where a site's figures stand among the public sites of its technology and size."""
        answer: dict[str, Any] = self.call("GET", f"{site_path(site)}/peers", start=start, end=end, **query)
        self._warn_of_old([site] if answer["recalculating"] else [])
        return answer

    def statements(
        self, sites: str | Sequence[str] | None = None, start: Time = None, end: Time = None, **filters: object
    ) -> "pl.DataFrame":
        """Fetch a row for each statement of some sites, a search's, or all that the token reads.

        `due_usd` adds up within each `currency`.
        """
        from dgmon import frames

        asked = {"sites": _some(sites), "start": start, "end": end}
        return frames.statements_from(self.listed("/v1/statements", "statements", **filters | asked))

    def sites(self, **filters: object) -> "pl.DataFrame":
        """Search the sites. Each has a row, with a column for each filter."""
        from dgmon import frames

        return frames.sites_from(self.listed("/v1/sites.geojson", "features", **{"limit": 500} | filters))

    def call(self, method: str, path: str, body: Any = None, **query: object) -> Any:
        """Call any route, and give its JSON, or else its text. A body of bytes is sent as it is, any other as JSON."""
        answer = self._connection.ask(method.upper(), _target(path, query), body)
        if answer.headers.get("Content-Type", "").startswith(("text/csv", "application/yaml")):
            return answer.data.decode()
        document = self._connection.json(answer)
        if method.upper() != "GET" and not _PREVIEWS.match(path) and isinstance(document, dict):
            site = re.match(r"/v1/sites/([^/?]+)", path)
            for warning in document.get("warnings", ()):
                warnings.warn(f"{site[1]}: {warning}" if site else warning, stacklevel=2)
        return document

    def listed(self, path: str, name: str, **query: object) -> Iterator[Any]:
        """Give the entries of the list `name` from every page of a route."""
        return (entry for page in self._pages(path, query) for entry in page[name])

    def fetch(self, link: str) -> bytes:
        """Fetch the `url` of a route that answers with a link. The token is not sent there."""
        return self._connection.fetch(link)

    def upload(self, site: str, file: str | os.PathLike[str], content: bytes | None = None) -> str:
        """Send a logger file, and give its upload's id. With `content`, `file` is only its name."""
        if content is None:
            try:
                with Path(file).open("rb") as opened:
                    file, content = upload_name(Path(file)), opened.read(limits.FILE_BYTES + 1)
            except OSError as error:
                raise DgmonError(f"{file}: cannot be opened: {error.strerror}") from None
        if len(content) > limits.FILE_BYTES:
            raise DgmonError(f"{file}: over the limit of {limits.FILE_BYTES // limits.MB} MB. Split it.")
        form = self.call("POST", f"{site_path(site)}/uploads", {"filename": printable(os.fspath(file))})
        self._connection.post_form(form, content)
        return str(form["upload_id"])

    def receipts(self, site: str, upload_ids: Iterable[str], timeout_s: float = 1800) -> list[Receipt]:
        """Wait for uploads to be processed. Once one has been pending for `timeout_s`, the rest come as they are.

        If the site's calculation has failed, a receipt comes at once: it is pending, and its `failure` says what to do.
        """
        found = []
        for upload_id in upload_ids:
            for _ in waiting(timeout_s):
                receipt = Receipt.model_validate(self.call("GET", f"{site_path(site)}/uploads/{upload_id}"))
                if receipt.status != "pending" or receipt.failure:
                    break
            else:
                timeout_s = 0
            found.append(receipt)
        return found

    def _warn_of_old(self, recalculating: Sequence[str]) -> None:
        under_way = []
        for number, site in enumerate(dict.fromkeys(recalculating)):
            about = self.call("GET", site_path(site)) if number < _SITES_ASKED_FOR_FAILURE else {}
            if failure := about.get("calculation_failure"):
                warnings.warn(f"{site}: {failure['message']}", stacklevel=3)
            else:
                under_way.append(site)
        if under_way:
            named = ", ".join(under_way)
            warnings.warn(f"{named}: still being recalculated, so some values may be the old ones", stacklevel=3)

    def _pages(self, path: str, query: Mapping[str, object]) -> Iterator[Any]:
        yield (page := self.call("GET", _target(path, query)))
        while page.get("next"):
            yield (page := self.call("GET", _continued(path, page["next"])))

    def _csv(self, path: str, query: Mapping[str, object]) -> Iterator[bytes]:
        target = _target(path, {**query, "format": "csv"})
        while True:
            answer = self._connection.ask("GET", target)
            yield answer.data
            if not (link := re.match(r'<([^>]*)>; rel="next"', answer.headers.get("Link", ""))):
                return
            target = _continued(path, link[1])


def _some(sites: str | Sequence[str] | None) -> str | Sequence[str] | None:
    """An empty list would ask for the whole fleet."""
    if sites is not None and not sites:
        raise DgmonError("sites: it holds no id")
    return sites


def _connected(url: str, token: str | None, url_name: str, token_name: str) -> Connection:
    if not re.fullmatch(r"https?://[^\s?#@]+", url):
        raise DgmonError(f"{url_name}: set it to the stack's address, such as http://127.0.0.1:8000")
    if token is not None and not re.fullmatch(r"[!-~]+", token):
        raise DgmonError(f"{token_name}: set it to a token of the stack. `dgmon serve` prints the admin token.")
    return Connection(url, token, token_name)


def _target(path: str, query: Mapping[str, object]) -> str:
    pairs = [
        (
            name,
            member.isoformat()
            if isinstance(member, date)
            else str(member).lower()
            if isinstance(member, bool)
            else member,
        )
        for name, value in query.items()
        for member in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        if member is not None
    ]
    return f"{path}{'&' if '?' in path else '?'}{urlencode(pairs, safe=':,')}" if pairs else path


def _continued(path: str, next_url: str) -> str:
    """Only the query of `next` is used, so that the token goes to no other address."""
    return f"{path.partition('?')[0]}?{urlsplit(next_url).query}"
