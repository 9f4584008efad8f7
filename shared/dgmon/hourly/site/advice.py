"""What to tell someone whose site file is not YAML, or has a good key in the wrong place."""

import re
from collections.abc import Iterator
from typing import Any, get_args, get_origin

import yaml
from pydantic import BaseModel

from dgmon.core.errors import quoted

_QUOTE = "Put quotes around a text that holds any of , : # [ ] { } or starts with a sign such as % * @."
_NO_BREAK = re.compile(r"^[ -]*(\w+:)?\xa0")
#: By words of the parser's own message; the first that fits.
_CAUSES = {
    "'\\t'": "Indent with spaces, not tabs.",
    "single document": "A file holds one document: remove the --- line.",
    "quoted scalar": "A quote is not closed, or a backslash in double quotes is not doubled.",
    "flow": f"A bracket or a comma is missing, or a text needs quotes. {_QUOTE}",
    "block": "Keys that belong together need the same indentation, and only a list's entries start with a dash.",
    "simple key": "A key needs a colon and a space after it.",
    "mapping values": f"The line is indented too far, or its text needs quotes. {_QUOTE}",
    "": _QUOTE,
}


def on_syntax(error: yaml.MarkedYAMLError, text: str) -> tuple[str, int | None]:
    """The message and its line."""
    said = f"{error.context} {error.problem}"
    cause = next(cause for words, cause in _CAUSES.items() if words in said)
    # The parser misses a closing bracket or quote only some lines after the one that opened it.
    is_open = "flow" in said or "quoted scalar" in said or "simple key" in said
    mark = error.context_mark if is_open and error.context_mark else error.problem_mark
    if mark is None:
        return f"not valid YAML. {cause}", None
    shown = text[mark.index - mark.column :].partition("\n")[0].strip()
    if shown.startswith(("```", "//")) or text.lstrip().startswith(("```", "//")):
        cause = "Remove any line of ```, and begin a comment with #, not //."
    elif odd := next((at for at, line in enumerate(text.split("\n"), 1) if _NO_BREAK.search(line)), None):
        return "not valid YAML. The line has a no-break space, as text from a web page does. Type a plain one.", odd
    return f"not valid YAML: {quoted(shown)}. {cause}", mark.line + 1


def on_misplaced(key: str, model: type[BaseModel]) -> str:
    """A sentence, with a leading space, that says where else the key is known; nothing if that is no help."""
    homes = [f"under {'.'.join(path)}" if path else "at the top" for path, name in _keys(model, ()) if name == key]
    return f" There is such a key {' and '.join(homes)}." if 0 < len(homes) <= 2 else ""


def _keys(kind: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if get_origin(kind):
        for inner in get_args(kind):
            yield from _keys(inner, (*path, "NAME") if get_origin(kind) is dict else path)
    elif isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield path, name
            yield from _keys(field.annotation, (*path, name))
