"""The monthly report: its content, its charts, its PDF and its revisions."""
