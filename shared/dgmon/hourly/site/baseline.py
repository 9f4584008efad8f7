"""The baseline of section 1.2 of the ASERTTI long-term monitoring protocol."""

from dgmon.hourly.site.fields import Section


class Baseline(Section):
    """What the plant did when monitoring began."""
