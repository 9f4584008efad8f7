"""Adapters for AWS: the only code that calls boto3."""
