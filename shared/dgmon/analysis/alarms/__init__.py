"""Notices dead data, and words the digests that tell of it."""
