"""template.yaml as the local stack sees it: its resources, with their references filled in."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

ACCOUNT, REGION = "123456789012", "us-east-1"
BUCKET, TABLE, QUEUE = "AWS::S3::Bucket", "AWS::DynamoDB::Table", "AWS::SQS::Queue"
TOPIC, FUNCTION = "AWS::SNS::Topic", "AWS::Serverless::Function"

_PACKAGED = Path(__file__).with_name("_deployed")
#: Holds template.yaml and functions/: a copy inside the wheel, or else the checkout.
ROOT = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[3]


class _Loader(yaml.SafeLoader):
    """Reads `!Ref x` as `{"Ref": "x"}`, and `!Sub x` as `{"Fn::Sub": "x"}`."""


def _long_form(loader: Any, tag: str, node: yaml.Node) -> dict[str, Any]:
    is_list, is_text = isinstance(node, yaml.SequenceNode), isinstance(node, yaml.ScalarNode)
    value = node.value if is_text else (loader.construct_sequence if is_list else loader.construct_mapping)(node, True)
    return {tag if tag in ("Ref", "Condition") else f"Fn::{tag}": value}


_Loader.add_multi_constructor("!", _long_form)


@cache
def document() -> dict[str, Any]:
    loaded: dict[str, Any] = yaml.load((ROOT / "template.yaml").read_text(encoding="utf-8"), _Loader)
    return loaded


class Template:
    def __init__(self, stack_name: str, parameters: Mapping[str, str]) -> None:
        self._stack_name, self._resources = stack_name, document()["Resources"]
        self._values = {name: parameter.get("Default") for name, parameter in document()["Parameters"].items()} | {
            "AWS::AccountId": ACCOUNT,
            "AWS::Region": REGION,
            "AWS::Partition": "aws",
            "AWS::StackName": stack_name,
            "AWS::URLSuffix": "amazonaws.com",
            "AWS::NoValue": None,
            **parameters,
        }

    def of_type(self, kind: str) -> dict[str, dict[str, Any]]:
        """The properties of each such resource, by its logical id."""
        by_id = {
            name: resource.get("Properties", {})
            for name, resource in self._resources.items()
            if resource["Type"] == kind
        }
        if kind == FUNCTION:
            by_id = {name: _merged(document()["Globals"]["Function"], own) for name, own in by_id.items()}
        return {name: self.resolved(properties) for name, properties in by_id.items()}

    def name(self, logical_id: str) -> str:
        """InboxBucket is dgmon-inbox."""
        words = re.findall(r"[A-Z][a-z0-9]*", re.sub(r"(?<=.)(Bucket|Queue|Topic|Function)$", "", logical_id))
        is_fifo = self._resources[logical_id].get("Properties", {}).get("FifoQueue")
        return "-".join([self._stack_name, *words]).lower() + (".fifo" if is_fifo else "")

    def arn(self, logical_id: str) -> str:
        kind, name = self._resources[logical_id]["Type"], self.name(logical_id)
        if kind == BUCKET:
            return f"arn:aws:s3:::{name}"
        service, resource = kind.split("::")[1].lower(), f"table/{name}" if kind == TABLE else name
        return f"arn:aws:{service}:{REGION}:{ACCOUNT}:{resource}"

    def ref(self, name: str) -> Any:
        if name in self._values:
            return self._values[name]
        kind = self._resources[name]["Type"]
        return queue_url(self.name(name)) if kind == QUEUE else self.arn(name) if kind == TOPIC else self.name(name)

    def resolved(self, node: Any) -> Any:
        match node:
            case {"Ref": str(name)} | {"Fn::GetAtt": str(name)}:
                return self._named(name)
            case {"Fn::Sub": str(text)}:
                return re.sub(r"\${([^!}][^}]*)}", lambda match: str(self._named(match[1])), text)
            case {"Fn::If": [condition, then, otherwise]}:
                return self.resolved(then if self.resolved(document()["Conditions"][condition]) else otherwise)
            case {"Fn::Equals": [left, right]}:
                return self.resolved(left) == self.resolved(right)
            case {"Fn::Not": [condition]}:
                return not self.resolved(condition)
            case dict():
                if unknown := [key for key in node if key.startswith("Fn::")]:
                    raise NotImplementedError(f"template.yaml: the local stack cannot resolve {unknown[0]}")
                return {key: self.resolved(value) for key, value in node.items()}
            case list():
                return [self.resolved(value) for value in node]
        return node

    def _named(self, name: str) -> Any:
        logical_id, _, attribute = name.partition(".")
        if not attribute:
            return self.ref(name)
        return self.arn(logical_id) if attribute == "Arn" else self.name(logical_id)


def queue_url(name_or_arn: str) -> str:
    return f"http://127.0.0.1/{ACCOUNT}/{name_or_arn.rpartition(':')[2]}"


def _merged(shared: Any, own: Any) -> Any:
    """As SAM lays a function's properties over the globals."""
    if isinstance(shared, list) and isinstance(own, list):
        return shared + own
    if not isinstance(shared, dict) or not isinstance(own, dict):
        return own
    return shared | {key: _merged(shared.get(key), value) for key, value in own.items()}
