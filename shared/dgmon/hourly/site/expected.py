"""What a plant, or one of its units, was promised to do."""

from dgmon.hourly.site.fields import Section


class Expected(Section):
    """The output and the efficiency that were promised."""
