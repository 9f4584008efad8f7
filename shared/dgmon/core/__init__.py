"""What every layer shares: time, periods, units, limits, errors, and the types of hours, flags and receipts."""
