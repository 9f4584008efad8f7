"""The base of every pydantic model."""

import os

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    # Reading a field's docstring means parsing its class's source, which only the generated schemas are worth.
    model_config = ConfigDict(defer_build=True, use_attribute_docstrings="DGMON_DESCRIBE_FIELDS" in os.environ)
