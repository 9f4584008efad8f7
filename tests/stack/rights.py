"""IAM, which moto does not enforce: each function's calls are held against its role in template.yaml."""

from fnmatch import fnmatchcase
from functools import partial

from botocore.exceptions import ClientError

from dgmon.emulator.template import ACCOUNT, REGION

_ACTIONS = {"HeadObject": "GetObject", "ListObjectsV2": "ListBucket", "SendMessageBatch": "SendMessage"}
_BATCHES = {"BatchWriteItem": 25, "SendMessageBatch": 10, "BatchGetItem": 100}


def listed(value):
    return value if isinstance(value, list) else [value]


class Rights:
    def __init__(self, stack):
        self._stack, self.used = stack, set()
        roles = stack.template.of_type("AWS::IAM::Role")
        self.granted = {
            (name, action, resource + _partition_of(statement) if action.startswith("dynamodb") else resource)
            for name, function in stack.functions.items()
            for role_id, role in roles.items()
            if stack.template.arn(role_id) == function.properties["Role"]
            for statement in role["Policies"][0]["PolicyDocument"]["Statement"]
            for action in listed(statement["Action"])
            for resource in listed(statement["Resource"])
        }
        for name, function in stack.functions.items():
            for bucket in (function.cloud.inbox, function.cloud.data):
                # Whoever uses a presigned link acts with the rights of its signer.
                bucket.link = partial(self._signed, name, "s3:GetObject", bucket, bucket.link)
                bucket.form = partial(self._signed, name, "s3:PutObject", bucket, bucket.form)
        stack.services.interceptors.append(self._check)

    def need(self, function, action, resource):
        fitting = {one for one in self.granted if one[:2] == (function, action) and fnmatchcase(resource, one[2])}
        if not fitting:
            self._stack.failures.append(PermissionError(f"{function} may not {action} on {resource}"))
        self.used |= fitting

    def _signed(self, function, action, bucket, sign, key, *rest, **options):
        self.need(function, action, f"arn:aws:s3:::{bucket.name}/{key}")
        return sign(key, *rest, **options)

    def _check(self, call, proceed):
        if call.caller == "stack":
            return proceed()
        _check_limits(call)
        for action, resource in self._needs(call):
            self.need(call.caller, action, resource)
        try:
            return proceed()
        except ClientError as error:
            if error.response["Error"]["Code"] in ("NoSuchKey", "404"):
                self.need(call.caller, "s3:ListBucket", f"arn:aws:s3:::{call.parameters['Bucket']}")
            raise

    def _needs(self, call):
        given, action = call.parameters, f"{call.service}:{_ACTIONS.get(call.operation, call.operation)}"
        arn = f"arn:aws:{call.service.removesuffix('v2')}:{REGION}:{ACCOUNT}:"
        if call.service == "s3":
            key = f"/{given['Key']}" if "Key" in given else ""
            yield action + "Version" * ("VersionId" in given), f"arn:aws:s3:::{given['Bucket']}{key}"
        elif call.service == "dynamodb":
            partition = given["Item"]["pk"]["S"] if "Item" in given else ""
            yield action, f"{arn}table/{given.get('TableName') or next(iter(given['RequestItems']))}#{partition}"
            # Any item can be too large for the table, and then lies in S3.
            is_write = call.operation in ("PutItem", "BatchWriteItem")
            if partition == "used":  # a single number
                return
            yield f"s3:{'Put' if is_write else 'Get'}Object", f"arn:aws:s3:::{self._stack.cloud.data.name}/overflow/0"
        elif call.service == "sqs":
            yield action, arn + given["QueueUrl"].rpartition("/")[2]
        elif call.service == "sns":
            yield action, given["TopicArn"]
        else:
            # SES also asks for a right to the sender's default configuration set.
            for resource in ("identity/example.org", "configuration-set/default"):
                yield from ((f"ses:{name}", arn + resource) for name in ("SendEmail", "SendRawEmail"))


def _partition_of(statement):
    """The one that a right is limited to, as the end of a pattern."""
    (partition,) = statement.get("Condition", {}).get("ForAllValues:StringEquals", {}).get("dynamodb:LeadingKeys", "*")
    return f"#{partition}"


def _check_limits(call):
    """AWS's, which moto lets pass."""
    given = call.parameters
    if call.operation in _BATCHES:
        entries = given.get("Entries") or next(iter(given["RequestItems"].values()))
        assert len(entries["Keys"] if isinstance(entries, dict) else entries) <= _BATCHES[call.operation]
    if call.operation == "Publish":
        assert len(given["Subject"]) < 100 and given["Subject"].isprintable()
        assert len(given["Message"].encode()) <= 256 * 1024
