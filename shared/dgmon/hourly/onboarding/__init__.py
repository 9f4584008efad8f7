"""Drafts a site file from logger files. The real reader reads them, so that the draft and `process` agree."""
