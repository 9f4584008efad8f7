"""A programme's month, as its managers get it."""
