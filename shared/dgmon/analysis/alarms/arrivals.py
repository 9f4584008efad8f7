# FORWARD
from dgmon.analysis.alarms.detection import Arrival as Arrival
