"""Logger files to quality-flagged hours."""
