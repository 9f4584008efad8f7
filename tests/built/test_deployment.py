"""What `sam build` made. Run by `make test-built`."""

import json
import os
import pickle
import subprocess
from pathlib import Path

import pytest
import yaml

from dgmon.emulator.template import document
from layers import conda
from tests.reports.builders import inputs_of, origins_of, pages_of
from tests.sheet.builders import campus, sheet_of

ROOT = Path(__file__).parents[2]
BUILD, TOOLS = ROOT / ".aws-sam" / "build", ROOT / ".tools" / "sam" / "bin"
FUNCTIONS = {
    name: ["BaseLayer", *(layer["Ref"] for layer in resource["Properties"].get("Layers", []))]
    for name, resource in document()["Resources"].items()
    if resource["Type"] == "AWS::Serverless::Function"
}
#: What a function imports only when it needs it.
LATE = {"DataLayer": "python_calamine", "ScienceLayer": "scipy.stats, scipy.optimize", "PdfLayer": "weasyprint"}
LATE["JoseLayer"] = "dgmon.service.oidc, cryptography.hazmat.primitives.asymmetric.rsa"


def in_lambda(function, code, given=b""):
    """Python 3.13 with the function's code, its layers and its environment, and nothing else."""
    folders = [BUILD / function, *(BUILD / layer / "python" for layer in FUNCTIONS[function])]
    own = document()["Resources"][function]["Properties"].get("Environment", {}).get("Variables", {})
    opt = str(BUILD / FUNCTIONS[function][-1])
    environment = {name: value.replace("/opt", opt) for name, value in own.items() if isinstance(value, str)}
    if "LD_LIBRARY_PATH" in environment:  # the rest of it names Amazon Linux's folders
        environment["LD_LIBRARY_PATH"] = environment["LD_LIBRARY_PATH"].split(":")[0]
    program = f"import sys; sys.path[:0] = {list(map(str, folders))}\n{code}"
    command = [conda.prefix("python") / "bin" / "python3.13", "-I", "-S", "-B", "-c", program]
    done = subprocess.run(command, input=given, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_with_its_layers_unzips_to_under_250_mb(function):
    files = (file for part in (function, *FUNCTIONS[function]) for file in (BUILD / part).rglob("*") if file.is_file())
    assert 10e6 < sum(file.stat().st_size for file in files) < 250 * 2**20


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_handler_imports_from_its_built_layers_alone(function):
    late = "".join(f"import {LATE[layer]}\n" for layer in FUNCTIONS[function][1:])
    clients = """for name in ("s3", "dynamodb", "sqs", "sns", "sesv2"):
    __import__("boto3").client(name, "us-east-1", aws_access_key_id="none", aws_secret_access_key="none")"""
    assert in_lambda(function, f"import app\n{late}{clients}\nprint(app.handler.__name__)") == b"handler\n"


def test_a_report_renders_from_the_built_layer_alone():
    inputs = inputs_of()
    parts = {name: value for name, value in vars(inputs).items() if name not in ("plan", "totals")}
    code = f"""
import pickle
from dgmon.analysis.reports.content import compose
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.pdf import to_pdf
from dgmon.analysis.reports.revisions import Revision
from dgmon.analysis.totals.totals import Totals
from dgmon.hourly.site.loading import load_site
site, parts, origins = pickle.load(sys.stdin.buffer)
span = parts["month"].span((plan := load_site(site)).zone)
totals = Totals(lambda _: origins, span, plan, (), [], span)
pdf = to_pdf(compose(ReportInputs(plan=plan, totals=totals, **parts), Revision(1, [])))
loaded = {{line.split()[-1] for line in open("/proc/self/maps")}}
own = [path for path in loaded if any(word in path for word in ("pango", "harfbuzz", "glib", "fontconfig", ".ttf"))]
assert own and all(path.startswith(({str(BUILD)!r}, "/tmp/fontconfig")) for path in own), own
sys.stdout.buffer.write(pdf)"""
    site = inputs.plan.site.model_dump_json(exclude_unset=True).encode()
    given = pickle.dumps((site, parts, origins_of(inputs.plan, inputs.days)))
    assert "July 2024" in pages_of(in_lambda("ReportsFunction", code, given))[0]


def test_a_data_sheet_renders_from_the_built_layer_alone():
    code = """
from dgmon.analysis.reports.pdf import to_pdf
from dgmon.analysis.sheet.sections import DataSheet
sys.stdout.buffer.write(to_pdf(DataSheet.model_validate_json(sys.stdin.buffer.read())))"""
    given = sheet_of(campus()).model_dump_json().encode()
    assert "Example Campus" in pages_of(in_lambda("SheetFunction", code, given))[0]


def test_sam_validates_the_template():
    done = subprocess.run([TOOLS / "sam", "validate", "--lint"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_cfn_lint_passes_the_translated_template(tmp_path):
    template = json.loads(json.dumps(document()))
    for resource in template["Resources"].values():
        for key in {"CodeUri", "ContentUri"} & resource.get("Properties", {}).keys():
            resource["Properties"][key] = "s3://artifacts/code.zip"
    translate = """import json, sys
from samtranslator.translator.transform import transform
print(json.dumps(transform(json.load(sys.stdin), {}, None)))"""
    translated = subprocess.check_output([TOOLS / "python", "-c", translate], input=json.dumps(template).encode())
    (file := tmp_path / "translated.yaml").write_text(yaml.safe_dump(json.loads(translated)))
    done = subprocess.run([TOOLS / "cfn-lint", file], capture_output=True, text=True, env=os.environ)
    assert done.returncode == 0, done.stdout


def test_buckets_are_encrypted_versioned_closed_and_kept():
    buckets = [one for one in document()["Resources"].values() if one["Type"] == "AWS::S3::Bucket"]
    assert len(buckets) == 2
    for bucket in buckets:
        properties = bucket["Properties"]
        assert (bucket["DeletionPolicy"], properties["VersioningConfiguration"]["Status"]) == ("Retain", "Enabled")
        assert list(properties["PublicAccessBlockConfiguration"].values()) == [True] * 4
        assert properties["BucketEncryption"]
