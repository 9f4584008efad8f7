"""An ID token opens a session only if the provider issued it, to this client, for a verified address."""

from datetime import timedelta

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from scripts.provider import STAFF, provider
from tests.stack.harness import Harness


def open_session(stack, id_token, status=201, **more):
    return stack.post("/v1/sessions", {"id_token": id_token} | more, None, status)


def stack_of(issuer, folder):
    return Harness(folder, sign_in=issuer.parameters)


@pytest.fixture(scope="module")
def signing_in(tmp_path_factory):
    with provider() as issuer, stack_of(issuer, tmp_path_factory.mktemp("sign-in")) as stack:
        for email in (STAFF, "k@example.org"):
            stack.post("/v1/people", {"email": email, "role": "read"})
        yield stack, issuer


def test_a_verified_address_gets_its_grants(signing_in):
    stack, issuer = signing_in
    me = stack.get("/v1/me", open_session(stack, issuer.id_token())["token"])
    assert (me["name"], me["role"]) == (STAFF, "read")


@pytest.mark.parametrize(
    ("asked", "status", "words"),
    [
        ({"client": "another"}, 401, "Audience"),
        ({"person": "pretender"}, 401, "not verified"),
        ({"person": "silent"}, 401, "not verified"),
        ({"person": "stranger"}, 403, "no grant"),
        ({"person": "kelvin"}, 403, "no grant"),
    ],
)
def test_a_genuine_token_for_another_client_or_address_is_refused(signing_in, asked, status, words):
    stack, issuer = signing_in
    assert words in open_session(stack, issuer.id_token(**asked), status)["detail"]


def test_a_forged_token_is_refused(signing_in):
    stack, issuer = signing_in
    genuine = issuer.id_token()
    claims, kid = jwt.decode(genuine, options={"verify_signature": False}), jwt.get_unverified_header(genuine)["kid"]
    keys = {"RS256": rsa.generate_private_key(65537, 2048), "HS256": "any" * 11, "none": None}
    forged = [jwt.encode(claims, key, algorithm, {"kid": kid}) for algorithm, key in keys.items()]
    spliced = ".".join([*genuine.split(".")[:2], issuer.id_token("stranger").split(".")[2]])
    with provider() as other:
        for id_token in (*forged, spliced, other.id_token(), "no token"):
            assert "not valid" in open_session(stack, id_token, 401)["detail"]
    assert "another sign-in" in open_session(stack, genuine, 401, nonce="another")["detail"]


def test_a_token_of_the_same_key_under_another_issuers_name_is_refused(signing_in):
    stack, issuer = signing_in
    alias = type(issuer)(issuer.port)
    alias.url = issuer.url.replace("127.0.0.1", "localhost")
    assert "issuer" in open_session(stack, alias.id_token(), 401)["detail"]


def test_a_rotation_of_keys_is_followed_and_an_expired_token_is_refused(tmp_path):
    with provider() as first:
        stack = stack_of(first, tmp_path)
        old = first.id_token()
    with stack:
        stack.post("/v1/people", {"email": STAFF, "role": "read"})
        open_session(stack, old, 502)
        for _ in range(2):
            with provider(port=first.port) as rotated:
                open_session(stack, old, 401)
                open_session(stack, old := rotated.id_token())
        with provider(port=first.port, access_token_max_age=timedelta(minutes=-1)) as late:
            assert "expired" in open_session(stack, late.id_token(), 401)["detail"]


def test_with_no_issuer_nobody_signs_in(stack):
    assert stack.get("/v1/sign-in", None) == {"authorization_endpoint": None, "client_id": None}
    open_session(stack, "any", 404)
