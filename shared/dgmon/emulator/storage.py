"""S3's public face: presigned POSTs and GETs, which moto would not check, and files put under a site's prefix."""

import base64
import hmac
import json
import re
from datetime import UTC, datetime, timedelta
from typing import Any
from urllib.parse import quote
from xml.sax.saxutils import escape

from botocore.auth import S3SigV4QueryAuth
from botocore.awsrequest import AWSRequest
from botocore.exceptions import ClientError
from werkzeug import Request, Response
from werkzeug.exceptions import HTTPException

from dgmon.core import limits
from dgmon.emulator.services import S3_PATH, Services
from dgmon.emulator.template import REGION

_CORS = {"Access-Control-Allow-Origin": "*", "Access-Control-Allow-Methods": "GET, POST"}
_PUT_BYTES = 2 * limits.FILE_BYTES  # room to see an oversized file rejected


class Storage:
    def __init__(self, services: Services, inbox: str, admin_token: str) -> None:
        self._s3, self._inbox, self._admin_token = services.client("s3"), inbox, admin_token
        self._url, self._signer = services.url, S3SigV4QueryAuth(services.credentials, "s3", REGION)

    def answer(self, request: Request) -> Response:
        bucket, _, key = request.path.removeprefix(f"{S3_PATH}/").partition("/")
        try:
            if request.method == "OPTIONS":
                response = Response(status=200)
            elif request.method in ("GET", "HEAD") and "X-Amz-Signature" in request.args:
                response = self._get(request, bucket, key)
            elif request.method == "POST" and not key:
                response = self._post(request, bucket)
            else:
                response = self._direct(request, bucket, key)
        except ClientError as error:
            details: Any = error.response
            raise _refusal(
                details["ResponseMetadata"]["HTTPStatusCode"], details["Error"]["Code"], str(error)
            ) from None
        response.headers.update(_CORS)
        return response

    def _get(self, request: Request, bucket: str, key: str) -> Response:
        query = re.sub(r"&?X-Amz-Signature=[^&]*", "", request.query_string.decode(errors="replace"))
        signed = _request_at(request.args.get("X-Amz-Date", ""), f"{self._url}{quote(request.path, '/~')}?{query}")
        texts = []
        for method in {request.method, "GET"}:  # unlike S3, it takes a HEAD on the link of a GET
            signed.method = method
            texts.append(self._signer.string_to_sign(signed, self._signer.canonical_request(signed)))
        self._check(texts, signed, request.args["X-Amz-Signature"])
        issued = datetime.strptime(request.args["X-Amz-Date"], "%Y%m%dT%H%M%S%z")
        _check_not_expired(issued + timedelta(seconds=int(request.args["X-Amz-Expires"])))
        stored = self._s3.get_object(Bucket=bucket, Key=key)
        headers = {"Content-Disposition": request.args.get("response-content-disposition", "attachment")}
        content_type = request.args.get("response-content-type", stored["ContentType"])
        response = Response(stored["Body"].read(), 200, headers | {"ETag": stored["ETag"]}, content_type=content_type)
        response.last_modified = stored["LastModified"]
        response.make_conditional(request, accept_ranges=True, complete_length=response.content_length)
        return response

    def _post(self, request: Request, bucket: str) -> Response:
        fields = {name.lower(): value for name, value in request.form.items()}
        policy_text, signature = fields.pop("policy", ""), fields.pop("x-amz-signature", "")
        self._check([policy_text], _request_at(fields.get("x-amz-date", ""), self._url), signature)
        policy = json.loads(base64.b64decode(policy_text))
        _check_not_expired(datetime.fromisoformat(policy["expiration"]))
        conditions = policy["conditions"]
        exact = {name: value for rule in conditions if isinstance(rule, dict) for name, value in rule.items()}
        ((_, least, most),) = (rule for rule in conditions if isinstance(rule, list))  # content-length-range
        if "file" in request.files:
            content = request.files["file"].read(most + 1)
        elif "file" in fields:
            content = fields.pop("file").encode()
        else:
            raise _refusal(400, "InvalidArgument", "The form needs a field named file.")
        if fields | {"bucket": bucket} != exact:
            raise _refusal(403, "AccessDenied", "The form's fields are not those that its policy allows.")
        if not least <= len(content) <= most:
            raise _refusal(400, "EntityTooLarge", f"The form allows a file of up to {most:,} bytes.")
        self._s3.put_object(Bucket=bucket, Key=fields["key"], Body=content)
        return Response(status=204)

    def _direct(self, request: Request, bucket: str, key: str) -> Response:
        """Enough for `aws s3 cp` and `sync`. There is no IAM here, so the admin token stands in for an access key."""
        given = re.search(r"(?:Credential=|Bearer )([^/\s]+)", request.headers.get("Authorization", ""))
        if bucket != self._inbox or not given or not _same(given[1], self._admin_token):
            raise _refusal(403, "AccessDenied", f"Only {self._inbox} is open, to the admin token as access key.")
        if request.method == "GET" and not key:
            return self._listing(request.args.get("prefix", ""))
        if request.method != "PUT" or not key or request.args.keys() - {"x-id"}:
            raise _refusal(501, "NotImplemented", "Only listing and a plain PUT work here, not a multipart one.")
        if len(content := request.stream.read(_PUT_BYTES + 1)) > _PUT_BYTES:
            raise _refusal(400, "EntityTooLarge", f"A file may have up to {limits.FILE_BYTES:,} bytes.")
        stored = self._s3.put_object(Bucket=bucket, Key=key, Body=content)
        return Response(status=200, headers={"ETag": stored["ETag"], "x-amz-version-id": stored["VersionId"]})

    def _listing(self, prefix: str) -> Response:
        pages = self._s3.get_paginator("list_objects_v2").paginate(Bucket=self._inbox, Prefix=prefix)
        entries = "".join(
            f"<Contents><Key>{escape(entry['Key'])}</Key><Size>{entry['Size']}</Size><ETag>{escape(entry['ETag'])}</ETag>"
            f"<LastModified>{entry['LastModified']:%Y-%m-%dT%H:%M:%S}Z</LastModified></Contents>"
            for page in pages
            for entry in page.get("Contents", [])
        )
        return Response(f"<ListBucketResult>{entries}</ListBucketResult>", content_type="application/xml")

    def _check(self, texts: list[str], request: AWSRequest, signature: str) -> None:
        if not any(_same(self._signer.signature(text, request), signature) for text in texts):
            raise _refusal(403, "SignatureDoesNotMatch", "The signature is not this stack's.")


def _request_at(timestamp: str, url: str) -> AWSRequest:
    request = AWSRequest("GET", url)
    request.context["timestamp"] = timestamp
    return request


def _same(secret: str, other: str) -> bool:
    return hmac.compare_digest(secret.encode(errors="replace"), other.encode(errors="replace"))


def _check_not_expired(end: datetime) -> None:
    if datetime.now(UTC) > end:
        raise _refusal(403, "AccessDenied", "The link or form has expired. Ask for another.")


def _refusal(status: int, code: str, message: str) -> HTTPException:
    body = f"<Error><Code>{code}</Code><Message>{escape(message)}</Message></Error>"
    return HTTPException(response=Response(body, status, _CORS, content_type="application/xml"))
