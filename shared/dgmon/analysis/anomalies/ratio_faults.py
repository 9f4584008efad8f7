# FORWARD
from dgmon.analysis.anomalies.ratios import ratio_faults as ratio_faults
