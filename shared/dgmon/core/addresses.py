"""Email addresses as SES takes them."""

import re
from unicodedata import normalize

_MAILBOX_CHARACTERS = 64


def address_fault(address: str) -> str | None:
    """Why SES refuses an address that the site file admits, if it does."""
    mailbox, _, domain = in_ascii(address).rpartition("@")
    if not mailbox.isascii():
        return "only ASCII may stand before the @"
    if "" in mailbox.split("."):
        return "a dot before the @ must stand between two other characters"
    if len(mailbox) > _MAILBOX_CHARACTERS:
        return f"at most {_MAILBOX_CHARACTERS} characters may stand before the @"
    if not all(re.fullmatch(r"(?!-)[A-Za-z0-9-]{1,63}(?<!-)", label) for label in domain.split(".")):
        return "what follows the @ is no domain name"
    return None


def in_ascii(address: str) -> str:
    """The address with its domain in Punycode. Python's own `idna` would turn straße.de into another domain."""
    mailbox, _, domain = address.rpartition("@")
    labels = (
        label if label.isascii() else "xn--" + normalize("NFC", label.lower()).encode("punycode").decode()
        for label in domain.split(".")
    )
    return f"{mailbox}@{'.'.join(labels)}"
