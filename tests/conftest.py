import os

import pytest

# Whatever this machine is logged in to, no test may reach it.
for name in [name for name in os.environ if name.startswith(("AWS_", "DGMON_"))]:
    del os.environ[name]
os.environ.update(
    AWS_ACCESS_KEY_ID="testing",
    AWS_SECRET_ACCESS_KEY="testing",
    AWS_DEFAULT_REGION="us-east-1",
    AWS_EC2_METADATA_DISABLED="true",
    AWS_ENDPOINT_URL="http://127.0.0.1:9",
    NO_PROXY="127.0.0.1",
    no_proxy="127.0.0.1",
)


@pytest.fixture
def stack(tmp_path):
    """An empty local stack, whose queues move only in `drain`."""
    from tests.stack.harness import Harness

    with Harness(tmp_path / "stack") as harness:
        yield harness


@pytest.fixture
def quick_reports(monkeypatch):
    """For tests of when reports are made, and not of what they show."""
    for job in ("reports", "programme_reports"):
        monkeypatch.setattr(f"dgmon.service.jobs.{job}.to_pdf", lambda report: b"%PDF-1.7 not rendered")
