"""From an hour back to the lines of the files behind it."""
