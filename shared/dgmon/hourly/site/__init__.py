"""The site file: its model, its formulas and its loading. Nothing here imports polars."""
