# FORWARD
from dgmon.analysis.anomalies.low_output import STOPPED as STOPPED
from dgmon.analysis.anomalies.low_output import drive_seen as drive_seen
from dgmon.analysis.anomalies.low_output import low_output as low_output
