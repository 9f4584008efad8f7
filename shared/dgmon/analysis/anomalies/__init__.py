"""Finds the faults that pass every check, by holding a site against its past, its weather and its neighbours."""
