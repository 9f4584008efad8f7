"""Load research: statistics on hourly data, in numpy and scipy. Only `local` imports polars."""
