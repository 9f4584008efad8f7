"""Which release this is, and which rules it calculates by. A statement names all three."""

VERSION = "0.3.0"
#: Raise this whenever the same bytes and settings would give other records: stored files are then read again.
READER_VERSION = 3
#: Raise this whenever the same records and settings would give other hours, totals, figures or payments: each site
#: then recalculates. Raise `VERSION` with either, since an older statement sends its auditor to the release it names.
METHOD_VERSION = 3
