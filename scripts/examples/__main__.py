"""`python -m scripts.examples [--all]`: sends requests.yaml to a local stack, and records the answers that are new."""

import json
import re
import shlex
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

import urllib3
import yaml

from dgmon.client import Client
from dgmon.emulator import demo
from dgmon.emulator.stack import Stack
from dgmon.service.api.functions import MODULES, routes_of
from dgmon.service.api.routing import Route
from dgmon.service.aws.telemetry import logger
from scripts.examples import FOLDER, URL, recorded
from scripts.provider import Provider, provider

_SITE = "/v1/sites/patterson-farms"
_TODAY = date(2025, 7, 3)
_ENTRIES_SHOWN, _LINES_SHOWN = 2, 12
_MEDIA_TYPES = {".yaml": "application/yaml", ".csv": "application/octet-stream"}


def record(stack: Stack, issuer: Provider, refusals: list[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    routes, known = (
        [route for function in MODULES for route in routes_of(function)],
        defaultdict[str, str](lambda: "unknown"),
    )
    for step in yaml.safe_load((FOLDER / "requests.yaml").read_text(encoding="utf-8")):
        ((line, body),) = step.items() if isinstance(step, dict) else [(step, None)]
        method, target = line.replace("~", _SITE).format_map(known).split()
        route = next(
            route for route in routes if route.method == method and route.match(target.partition("?")[0]) is not None
        )
        headers, content = {"Authorization": f"Bearer {stack.token}"}, None
        if isinstance(body, str):
            path = FOLDER.parents[1] / body
            headers["Content-Type"], content = _MEDIA_TYPES[path.suffix], path.read_bytes()
        elif body is not None:
            sent = body | {"id_token": issuer.id_token()} if "id_token" in body else body
            headers["Content-Type"], content = "application/json", json.dumps(sent).encode()
        answer = urllib3.request(method, stack.url + target, body=content, headers=headers, redirect=False, timeout=300)
        if answer.status >= 400:
            refusals.append(f"{line}: {answer.data.decode()}")
            continue
        stack.drain()
        media_type, text = answer.headers.get("Content-Type", "").partition(";")[0], answer.data.decode()
        if media_type.endswith("json"):
            known.update(reversed(list(_ids(json.loads(text)))))
            shown = _shortened(json.loads(text.replace(stack.url, URL).replace(issuer.url, "https://id.example.org")))
        else:
            shown = "".join(text.splitlines(keepends=True)[:_LINES_SHOWN])
        example = {"curl": _curl(route, target, body, headers), "status": answer.status}
        example |= {"body": body} if isinstance(body, dict | list) else {}
        yield route.function.__name__, example | ({"media_type": media_type, "answer": shown} if text else {})


def _curl(route: Route, target: str, body: Any, headers: dict[str, str]) -> str:
    parts = ["curl" + f" -X {route.method}" * (route.method != "GET") + f" {shlex.quote(URL + target)}"]
    parts += ['-H "Authorization: Bearer $DGMON_TOKEN"'] * (route.access != "anyone" or route.method == "DELETE")
    if body is not None:
        data = f"--data-binary @{Path(body).name}" if isinstance(body, str) else f"-d {shlex.quote(json.dumps(body))}"
        parts += [f"-H 'Content-Type: {headers['Content-Type']}'", data]
    return " \\\n  ".join(parts)


def _ids(node: Any) -> Iterator[tuple[str, str]]:
    for key, child in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield from [(str(key), child)] if str(key).endswith(("_id", "site")) and isinstance(child, str) else _ids(child)


def _shortened(node: Any, key: str = "") -> Any:
    """Lists keep their first entries, and what looks like a secret is left out."""
    if isinstance(node, dict):
        return {name: _shortened(child, name) for name, child in node.items()}
    if isinstance(node, list):
        return [_shortened(child) for child in node[:_ENTRIES_SHOWN]]
    if not isinstance(node, str):
        return node
    if key in ("policy", "x-amz-signature", "x-amz-credential"):
        return "…"
    return re.sub(r"(?<=\?)\S*X-Amz-Signature\S*", "X-Amz-Signature=…", node[:-64] + "…" if key == "token" else node)


def main() -> None:
    logger.setLevel("ERROR")
    refusals: list[str] = []
    with (
        provider() as issuer,
        tempfile.TemporaryDirectory() as scratch,
        Stack(Path(scratch), sign_in=issuer.parameters) as stack,
    ):
        stack.ready.set()
        client = Client(stack.url, stack.token)
        for site in demo.sites():
            client.call("PUT", f"/v1/sites/{site.id}", site.document)
            for name, content in site.files(_TODAY):
                client.upload(site.id, name, content)
        stack.drain()
        fresh = dict(reversed(list(record(stack, issuer, refusals))))  # a route's first request is its example
    kept = {} if "--all" in sys.argv else recorded()
    answers = {name: kept.get(name, fresh[name]) for name in sorted(fresh)}
    (FOLDER / "answers.json").write_text(json.dumps(answers, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    if refusals:
        raise SystemExit("\n".join(refusals))


if __name__ == "__main__":
    main()
