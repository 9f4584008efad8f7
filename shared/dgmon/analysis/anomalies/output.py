# FORWARD
from dgmon.analysis.anomalies.low_output import infer_drive as drive_seen  # noqa
from dgmon.analysis.anomalies.low_output import low_output as low_output
