# FORWARD
from dgmon.hourly.method.results import as_csv as as_csv
from dgmon.hourly.method.results import hourly_table as hourly_table
from dgmon.hourly.method.results import labelled as labelled
