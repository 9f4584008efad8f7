# FORWARD
from dgmon.hourly.method.results import days_of as days_of
