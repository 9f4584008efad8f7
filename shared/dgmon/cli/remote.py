"""A stack's API, as the commands call it."""

import json
import os
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3

from dgmon.core.errors import DgmonError, printable
from dgmon.core.receipts import Receipt

# Every write of the API can be repeated without harm, but for making a token, which no command does.
_RETRIES = urllib3.Retry(
    4, backoff_factor=0.3, allowed_methods=None, status_forcelist=(429, 500, 502, 503, 504), raise_on_status=False
)
_TIMEOUT = urllib3.Timeout(connect=10, read=120)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class RefusedError(DgmonError):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Remote:
    def __init__(self, url: str, token: str) -> None:
        self.url, self._headers = url.rstrip("/"), {"Authorization": f"Bearer {token}"}
        self._pools: dict[str | None, urllib3.PoolManager] = {}

    @classmethod
    def from_environment(cls) -> Self:
        url, token = (os.environ.get(name, "").strip() for name in ("DGMON_URL", "DGMON_TOKEN"))
        if not re.fullmatch(r"https?://[^\s?#@]+", url):
            raise DgmonError("DGMON_URL: set it to the stack's address, such as http://127.0.0.1:8000")
        if not re.fullmatch(r"[!-~]+", token):
            raise DgmonError("DGMON_TOKEN: set it to a token of the stack. `dgmon serve` prints the admin token.")
        return cls(url, token)

    def call(self, method: str, path: str, body: Any = None, **query: object) -> Any:
        """A body of bytes is a site file. Any other goes as JSON."""
        given = urlencode({name: value for name, value in query.items() if value is not None})
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = self._headers | {"Content-Type": f"application/{'yaml' if isinstance(body, bytes) else 'json'}"}
        answer = self._send(method, self.url + path + f"?{given}" * bool(given), body=content, headers=headers)
        try:
            document = json.loads(answer.data or b"null")
        except ValueError:
            raise DgmonError(f"{self.url}: its answer (status {answer.status}) is not dgmon's") from None
        if answer.status >= 300:
            detail = document.get("detail") if isinstance(document, dict) else None
            lines = str(detail or f"{self.url} answered with status {answer.status}").splitlines()
            raise RefusedError(
                answer.status, "DGMON_TOKEN: " * (answer.status == 401) + "\n".join(map(printable, lines))
            )
        return document

    def listed(self, path: str, name: str, **query: object) -> Iterator[Any]:
        """The entries of every page. Only the query of `next` is used, so the token goes to no other address."""
        page = self.call("GET", path, **query)
        while True:
            yield from page[name]
            if not page["next"]:
                return
            page = self.call("GET", f"{path}?{urlsplit(page['next']).query}")

    def post_form(self, form: Mapping[str, Any], content: bytes) -> None:
        self._storage("POST", form["url"], fields=[*form["fields"].items(), ("file", ("file", content))])

    def fetch(self, link: str) -> bytes:
        return self._storage("GET", link)

    def upload(self, site_id: str, filename: str, content: bytes) -> str:
        form = self.call("POST", f"{site_path(site_id)}/uploads", {"filename": filename})
        self.post_form(form, content)
        return str(form["upload_id"])

    def receipts(self, site_id: str, upload_ids: Sequence[str], patience_s: float) -> Iterator[Receipt]:
        """Waits for each in turn, and gives the rest as they stand once one has stayed pending for `patience_s`."""
        for upload_id in upload_ids:
            for _ in waiting(patience_s):
                receipt = Receipt.model_validate(self.call("GET", f"{site_path(site_id)}/uploads/{upload_id}"))
                if receipt.status != "pending":
                    break
            else:
                patience_s = 0
            yield receipt

    def _storage(self, method: str, url: str, **options: Any) -> bytes:
        answer = self._send(method, url, **options)
        if answer.status >= 300:
            said = re.search(r"<Message>(.*?)</Message>", answer.data.decode(errors="replace"))
            raise RefusedError(answer.status, f"S3 refused: {printable(said[1]) if said else answer.status}")
        return answer.data

    def _send(self, method: str, url: str, **options: Any) -> urllib3.BaseHTTPResponse:
        try:
            return self._pool(url).request(method, url, retries=_RETRIES, timeout=_TIMEOUT, redirect=False, **options)
        except (urllib3.exceptions.HTTPError, ValueError) as error:
            # Not the error's own text, which can hold a presigned link.
            reason = getattr(error, "reason", error)
            cause = getattr(reason.__cause__, "strerror", None) or type(reason).__name__
            origin = re.split(r"(?<![:/])/", url)[0]
            raise DgmonError(f"{origin}: no answer ({cause}). Is the stack running, and DGMON_URL right?") from None

    def _pool(self, url: str) -> urllib3.PoolManager:
        parts = urlsplit(url)
        is_direct = parts.hostname in _LOOPBACK or proxy_bypass(parts.netloc)
        if (proxy := None if is_direct else getproxies().get(parts.scheme)) not in self._pools:
            self._pools[proxy] = urllib3.ProxyManager(proxy) if proxy else urllib3.PoolManager()
        return self._pools[proxy]


def site_path(site_id: str) -> str:
    return f"/v1/sites/{quote(site_id, safe='', errors='replace')}"


def waiting(patience_s: float) -> Iterator[None]:
    """Yields at once, and then ever less often until the time is up."""
    deadline_s, pause_s = time.monotonic() + patience_s, 0.05
    yield
    while time.monotonic() < deadline_s:
        time.sleep(pause_s := min(pause_s * 1.4, 2))
        yield
