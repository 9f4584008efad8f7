# FORWARD
from dgmon.hourly.site.sections import Solar as Solar
from dgmon.hourly.site.sections import Wind as Wind
