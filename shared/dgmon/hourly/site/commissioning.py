# FORWARD
from dgmon.hourly.site.sections import Agreement as Agreement
from dgmon.hourly.site.sections import Correlation as Correlation
