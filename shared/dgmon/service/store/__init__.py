"""What a stack keeps, and where. S3 holds all that users gave; the table can be rebuilt from it. No polars here."""
