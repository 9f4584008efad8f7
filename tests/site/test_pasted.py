"""A site file that was copied from elsewhere is refused for its true cause."""

import pytest

from dgmon.core.errors import InvalidInputError
from dgmon.hourly.site.loading import load_site


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("```yaml\nid: mill\n```\n", "line 1: .*Remove any line of ```"),
        ('// exported\n{\n"id": "mill",\n"name": "Mill"}', "begin a comment with #"),
        ("# Mill\nid:\xa0mill\nname: Mill\n", "line 2: .*no-break space"),
        ("id: mill\nname:\n", "line 2: name: this needs a value"),
    ],
)
def test_the_message_names_the_cause(text, message):
    with pytest.raises(InvalidInputError, match=message):
        load_site(text.encode())
