"""The OpenID Connect provider that vouches for people's addresses. PyJWT checks its tokens."""

import hmac
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Annotated, Any

import jwt
import urllib3
from pydantic import Field, ValidationError

from dgmon.core.errors import ProviderError, UnknownCallerError, quoted
from dgmon.core.models import Model

#: Only those with a public key. With HS256, whoever knows the client's secret could sign for anyone.
_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]
_LEEWAY_S = 30
_TIMEOUT_S = 8
_SECURE_URL = r"^(https://[^\s]+|http://(127\.0\.0\.1|localhost)(:[0-9]+)?(/[^\s]*)?)$"
_Url = Annotated[str, Field(pattern=_SECURE_URL)]


class Metadata(Model):
    issuer: _Url
    authorization_endpoint: _Url
    token_endpoint: _Url
    jwks_uri: _Url


@dataclass
class Provider:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)

    @cached_property
    def metadata(self) -> Metadata:
        url = f"{self.issuer.rstrip('/')}/.well-known/openid-configuration"
        try:
            found = Metadata.model_validate(_ask("GET", url))
        except ValidationError:
            raise ProviderError(f"{url} does not describe a provider with https addresses") from None
        if found.issuer.rstrip("/") != self.issuer.rstrip("/"):
            raise ProviderError(f"the provider calls itself {quoted(found.issuer)}. Make that the stack's issuer.")
        return found

    def redeem(self, code: dict[str, str]) -> str:
        """The ID token for a code. The stack asks, since some providers let no browser, or want a secret."""
        fields = code | {"grant_type": "authorization_code", "client_id": self.client_id}
        fields |= {"client_secret": self.client_secret} if self.client_secret else {}
        answer = _ask("POST", self.metadata.token_endpoint, fields=fields, encode_multipart=False)
        if isinstance(id_token := answer.get("id_token"), str):
            return id_token
        if answer.get("error") in ("invalid_client", "unauthorized_client"):
            raise ProviderError("the provider does not accept the stack's client id, or wants its client secret")
        raise UnknownCallerError(f"the provider refused the code ({quoted(answer.get('error'))}). Sign in again.")

    def verified_address(self, id_token: str, nonce: str | None) -> str:
        # The keys are fetched for each sign-in, so a new one counts at once, and a retired one no longer.
        keys = jwt.PyJWKClient(self.metadata.jwks_uri, cache_jwk_set=False, timeout=_TIMEOUT_S)
        try:
            claims = jwt.decode(
                id_token,
                keys.get_signing_key_from_jwt(id_token).key,
                _ALGORITHMS,
                {"require": ["iss", "aud", "exp", "iat", "sub"]},
                audience=self.client_id,
                issuer=self.metadata.issuer,
                leeway=_LEEWAY_S,
            )
        except jwt.PyJWKClientConnectionError:
            raise ProviderError("the provider's keys cannot be fetched") from None
        except (jwt.PyJWTError, TypeError) as error:  # the latter for an algorithm that does not fit the key
            raise UnknownCallerError(f"the ID token is not valid: {quoted(error)}") from None
        if claims.get("azp", self.client_id) != self.client_id:
            raise UnknownCallerError("the ID token was issued to another client")
        if nonce and not hmac.compare_digest(str(claims.get("nonce")).encode(errors="replace"), nonce.encode()):
            raise UnknownCallerError("the ID token belongs to another sign-in")
        is_verified = claims.get("email_verified") is True or claims.get("email_verified") == "true"
        if not is_verified or not isinstance(email := claims.get("email"), str):
            raise UnknownCallerError("the provider has not verified your email address")
        return email


@cache
def provider_at(issuer: str, client_id: str, client_secret: str) -> Provider:
    return Provider(issuer, client_id, client_secret)


def _ask(method: str, url: str, **options: Any) -> dict[str, Any]:
    try:
        with urllib3.PoolManager(timeout=_TIMEOUT_S, retries=False) as pool:
            return dict(pool.request(method, url, **options).json())
    except (urllib3.exceptions.HTTPError, ValueError, TypeError):
        raise ProviderError(f"the provider gives no answer at {url}") from None
