"""What a plant saved its owner, in money.

`recording` takes each day's `flows` from the intervals, and alone needs polars. `billing` bills them with and without
the plant, `months` adds heat, fuel and maintenance, `outages` finds what stops cost, and `answer` puts it together.
"""
