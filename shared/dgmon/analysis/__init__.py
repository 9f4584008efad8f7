"""Hours to answers."""
