"""Whole totals: what was measured or entered, what counters prove, and estimates of the rest."""
