"""Actual output and efficiency against what was promised, and the account of the shortfall."""
