"""From an arriving file to stored hours: the work of `ingest` and `aggregate`, and what `analysis` asks of it."""
