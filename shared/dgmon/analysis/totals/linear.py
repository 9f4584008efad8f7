# FORWARD
from dgmon.analysis.totals.channels import counters_of as counters_of
from dgmon.analysis.totals.channels import weights_at as weights_at
