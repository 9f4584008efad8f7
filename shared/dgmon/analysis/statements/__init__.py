"""Closed periods: what they came to, what is paid for them, and the proof."""
