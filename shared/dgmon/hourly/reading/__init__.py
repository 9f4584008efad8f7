"""A logger file's bytes to records: containers, text, layout, cells, numbers, timestamps, instants."""
