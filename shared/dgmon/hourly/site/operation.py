# FORWARD
from dgmon.hourly.site.sections import AlarmKind as AlarmKind
from dgmon.hourly.site.sections import AlarmSettings as AlarmSettings
from dgmon.hourly.site.sections import EmissionsTest as EmissionsTest
