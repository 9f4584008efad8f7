# FORWARD
from dgmon.analysis.alarms.detection import AlarmEvidence as Symptoms  # noqa
from dgmon.analysis.alarms.detection import hours_needed as hours_needed
from dgmon.analysis.alarms.detection import detect_alarms as judge  # noqa
