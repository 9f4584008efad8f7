# FORWARD
from dgmon.analysis.alarms.detection import Symptoms as Symptoms
from dgmon.analysis.alarms.detection import hours_needed as hours_needed
from dgmon.analysis.alarms.detection import judge as judge
