# FORWARD
from dgmon.analysis.totals.filled_hours import filled_amounts as filled_amounts
