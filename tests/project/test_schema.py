"""Real certificates against the machine-readable schema and the worked example."""

import json
import re

import pytest
from jsonschema import Draft202012Validator

from commands import REFERENCE, ROOT, records, run, verified

SCHEMA = ROOT / "schema"
VALIDATOR = Draft202012Validator(json.loads((SCHEMA / "certificate.schema.json").read_text()))
FILES = [
    *sorted(SCHEMA.glob("examples/*.cert")),
    *sorted(REFERENCE.glob("*.cert")),
    *(ROOT / "certs" / f"n{n}.cert" for n in (1, 18, 29)),
]


def as_json(path):
    header, *body, trailer = json.loads(
        json.dumps(records(path), default=lambda data: {"hex": data.hex()})
    )
    return {"header": header, "body": body, "trailer": trailer}


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_certificates_fit_the_schema(path):
    assert list(VALIDATOR.iter_errors(as_json(path))) == []


@pytest.mark.parametrize(
    "spoil",
    [
        lambda c: c["header"].update(extra=1),
        lambda c: c["header"].update(kind="listed-trees"),
        lambda c: c["header"].pop("n"),
        lambda c: c["header"]["rounds"][0].update(q=2**50),
        lambda c: c["body"][0].update(checksum=-1),
        lambda c: c["body"][0]["ties"][0].pop(),
        lambda c: c["body"][0]["ties"][0][0][0].append(0),
        lambda c: c["trailer"].update(sha256={"hex": "00"}),
    ],
)
def test_the_schema_refuses_what_is_malformed(spoil):
    certificate = as_json(SCHEMA / "examples/n5.cert")
    spoil(certificate)
    assert not VALIDATOR.is_valid(certificate)


def test_the_worked_example_is_what_its_command_writes(tmp_path):
    page, example = (SCHEMA / "format.md").read_text(), SCHEMA / "examples/n5.cert"
    run(*re.search(r"`(produce .*?)`", page)[1].split(), "--out", tmp_path)
    assert (tmp_path / "n5.cert").read_bytes() == example.read_bytes()
    maps = re.search(r"```json(.*?)```", page, re.DOTALL)[1].split("\n\n")
    header, *body, trailer = map(json.loads, maps)
    assert as_json(example) == {"header": header, "body": body, "trailer": trailer}
    assert verified(example)
    assert verified(SCHEMA / "examples/pair.cert")
