"""Load research: statistics on hourly data, in numpy and scipy. Only `local` imports polars.

- Input: `hours` gives a site's channels as arrays, from `local` files or a stack's `parquet`. `params` are the options.
- Analyses: `demand`, `group`, `sampling`, `weather`, `cogeneration`, `wind`, `solar`, and `bills` with `reconciling`.
- Shared by them: `calendar`, `curves`, `regression` and `results`.
- Output: `text` and `plots`.
"""
