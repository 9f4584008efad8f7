"""A refusal's sentence is made from its code and its fields, and never from its wording."""

import json

import pytest
from pydantic import Field

from dgmon.core.errors import DgmonError, Fault, InvalidInputError, NotFoundError, TooLargeError
from dgmon.hourly.site.fields import Section
from dgmon.service.api.parameters import checked
from dgmon.service.api.problems import problem_of


class Body(Section):
    reason: str
    sites: list[str] = Field(max_length=1)


def answered(error):
    return json.loads(problem_of(error).body)


@pytest.mark.parametrize(
    ("error", "detail"),
    [
        (InvalidInputError([Fault("end", "in any words", code="required")]), 'A value is required for "end".'),
        (InvalidInputError([Fault("end", "this is required")]), 'There is a problem with "end": this is required.'),
        (TooLargeError("too long", fields=["start", "end"]), 'There is a problem with "start" and "end": too long.'),
        (NotFoundError("note: this names no parameter"), "note: this names no parameter"),
    ],
)
def test_the_sentence_follows_the_facts(error, detail):
    assert answered(error)["detail"] == detail


def test_each_field_has_its_code_beside_its_message():
    with pytest.raises(DgmonError) as refusal:
        checked(Body, {"sites": ["a", "b"]})
    answer = answered(refusal.value)
    assert [(error["code"], error["message"]) for error in answer["errors"]] == [
        ("required", "this is required"),
        ("invalid", "list should have at most 1 item, not 2"),
    ]
    assert answer["detail"].splitlines() == [
        'A value is required for "reason".',
        'There is a problem with "sites": it should have at most 1 item, not 2.',
    ]
