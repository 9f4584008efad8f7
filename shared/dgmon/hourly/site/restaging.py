"""Another stage for a site file, with its layout and comments left as they are."""

import json
from typing import cast

import yaml

from dgmon.core.errors import InvalidInputError
from dgmon.hourly.site.document import parse


def with_stage(text: str, stage: str) -> str:
    """Takes the text of a valid site file."""
    settings = parse(text).data
    if settings.get("stage", "production") == stage:
        return text
    wanted = settings | {"stage": stage}
    try:
        edited = _edited(text, stage)
        if parse(edited).data == wanted:
            return edited
    except (yaml.YAMLError, InvalidInputError):
        pass
    # JSON with tabs, or a stage with an anchor, has no one place to change.
    return json.dumps(wanted, indent=2, ensure_ascii=False)


def _edited(text: str, stage: str) -> str:
    root = cast(yaml.MappingNode, yaml.compose(text, yaml.SafeLoader))
    for key, value in root.value:
        if key.value == "stage":
            spelled = json.dumps(stage) if value.style else stage
            return text[: value.start_mark.index] + spelled + text[value.end_mark.index :]
    first = root.value[0][0].start_mark
    entry = f'"stage": "{stage}", ' if root.flow_style else f"stage: {stage}\n{' ' * first.column}"
    return text[: first.index] + entry + text[first.index :]
