# FORWARD
from dgmon.analysis.totals.filled_hours import ORIGIN as ORIGIN
from dgmon.analysis.totals.filled_hours import fillable as fillable
from dgmon.analysis.totals.filled_hours import filled_cells as filled_cells
