"""Records to quality-flagged hours, as docs/method.md describes. Pure: frames in, frames out."""
