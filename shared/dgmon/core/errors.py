"""Faults in what a user gave us. Anything else that is raised is a bug."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

_QUOTED_CHARACTERS = 80


class DgmonError(Exception):
    """The message is for the user: it names the place and the cause.

    `code` is a fixed word, given where a program must tell this error from others. `fields` are the parameters of the
    request that caused it.
    """

    def __init__(self, *message: object, code: str | None = None, fields: Sequence[str] = ()) -> None:
        super().__init__(*message)
        self.code, self.fields = code, fields


class UnreadableFileError(DgmonError):
    """A logger file that cannot be read without guessing."""


class NotOursError(UnreadableFileError):
    """A file that belongs to none of the site's sources. Inside an archive, it need not stop the others."""


@dataclass(frozen=True)
class Fault:
    """What is wrong with one field of a document or a request."""

    field: str
    message: str
    line: int | None = None
    code: str = "invalid"
    """A fixed word for programs: `required` for a field that is absent."""
    clause: str | None = None
    """The message with a subject, for use in a sentence: "it should be ..." for "should be ..."."""

    def __str__(self) -> str:
        place = [f"line {self.line}"] if self.line else []
        return ": ".join([*place, *filter(None, [self.field]), self.message])


class InvalidInputError(DgmonError):
    """A document or request with faults in named fields."""

    def __init__(self, faults: Iterable[Fault], origin: str = "") -> None:
        self.faults = list(faults)
        super().__init__("\n".join(f"{origin}: {fault}" if origin else str(fault) for fault in self.faults))


class NotFoundError(DgmonError):
    pass


class ConflictError(DgmonError):
    """A request that is right in itself, but not in the present state of things."""


class UnknownCallerError(DgmonError):
    """A request with no token where one is needed, or with one that is not valid."""


class ForbiddenError(DgmonError):
    pass


class ProviderError(DgmonError):
    """The provider that people sign in with is down, or is set up wrongly."""


class TooLargeError(DgmonError):
    """A request for more than one answer can hold. The message says what to do instead."""


def printable(text: str) -> str:
    """Users' text with control characters spelled out, so that it cannot steer a terminal or forge a log line."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def quoted(text: object) -> str:
    spelled = str(text)
    ellipsis = "…" if len(spelled) > _QUOTED_CHARACTERS else ""
    return f'"{printable(spelled[:_QUOTED_CHARACTERS])}{ellipsis}"'


def nearest(name: object, candidates: Iterable[str], cutoff: float = 0.5) -> str:
    """A sentence, with a leading space, that offers the closest candidate; nothing if none is close."""
    by_folded = {candidate.casefold()[:200]: candidate for candidate in candidates if candidate}
    matches = get_close_matches(str(name).casefold()[:200], by_folded, n=1, cutoff=cutoff)
    return f" The nearest is {quoted(by_folded[matches[0]])}." if matches else ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
