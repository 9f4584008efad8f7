# FORWARD
from dgmon.hourly.site.sections import Origin as Origin
