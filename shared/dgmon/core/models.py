"""The base of every pydantic model, and that of the answers about a site's data."""

import os

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    # Reading a field's docstring means parsing its class's source, which only the generated schemas are worth.
    model_config = ConfigDict(defer_build=True, use_attribute_docstrings="DGMON_DESCRIBE_FIELDS" in os.environ)


class AboutData(Model):
    synthetic: bool
    """The site's data is made up."""
    recalculating: bool
    """A change is still being worked in, so some figures may be the old ones."""
