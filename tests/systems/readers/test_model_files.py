import re
import subprocess
import sys

import pytest

from relstore.systems.model import Fixed, ModelError
from relstore.systems.readers import limits, parse_model, read_model

TOML = 'top = "Насос"\n[components."Насос"]\nlife = { distribution = "fixed", reliability = 0.9 }\n'
XML = """<opsa-mef><define-fault-tree name="t">
<define-gate name="g0"><event name="Насос"/></define-gate>
<define-basic-event name="Насос"><float value="0.1"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def with_xml(definitions):
    return XML.replace("</define-fault-tree>", definitions + "</define-fault-tree>")


def xml_chain(depth):
    gate = '<define-gate name="g{}"><gate name="g{}"/></define-gate>'
    return with_xml("".join(gate.format(i, i - 1) for i in range(depth - 1, 0, -1)))


@pytest.mark.parametrize("text", [TOML, XML], ids=["toml", "xml"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_encodings_and_line_ends(tmp_path, text, end, mark, encoding):
    path = tmp_path / "model.txt"
    path.write_bytes((mark + text.replace("\n", end)).encode(encoding))
    assert read_model(path).components["Насос"].life == Fixed(0.9, 0.1)


@pytest.mark.parametrize(
    ("declared", "actual"), [("windows-1251", "cp1251"), ("UTF-16", "utf-8"), ("UTF-8", "utf-16")]
)
def test_a_declared_encoding(tmp_path, declared, actual):
    path = tmp_path / "model.xml"
    path.write_bytes(f'<?xml version="1.0" encoding="{declared}"?>{XML}'.encode(actual))
    assert list(read_model(path).components) == ["Насос"]


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("m.toml", ("#\n" + TOML).encode("cp1251"), "line 2: The text is not UTF-8"),
        ("m.xml", b'<?xml version="1.0" encoding="hex"?><a/>', "encoding 'hex' is unknown"),
        ("m.toml", b" \n", "empty"),
        ("m.toml", b"PK\x03\x04\0\0", "not a text file"),
        ("m.DFT", b"// a tree", "Galileo"),
        ("m.txt", b'// a tree\ntoplevel "A";\n"A" lambda=1', "line 3: The Galileo"),
        ("m.toml", b"#" * 10_000_001, "limit of 10 MB"),
        ("m.toml", b"".join(b"[gates.g%d]\n" % i for i in range(100_001)), "limit of 100,000"),
        ("m.toml", b"a = " + b"[" * 5000, "limit of 100 levels"),
        ("m.toml", b"a = " + b"{a = " * 5000, "limit of 100 levels"),
        ("m.toml", b'"a".b.' * 5000 + b"a = 1", "limit of 100 levels"),
        ("m.toml", b"a = " + b"1" * 5000, "not valid TOML"),
        ("m.xml", b"<not>" * 5000, "limit of 100 levels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_refused(tmp_path, name, content, says):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ModelError, match=f"{name}.*{re.escape(says)}"):
        read_model(tmp_path / name)


@pytest.mark.parametrize("name", ["absent.toml", ""])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(ModelError, match="cannot be read"):
        read_model(tmp_path / name)


def test_brackets_and_dots_in_text_are_not_nesting():
    noise = "[." * 90 + "[" * 15
    system = parse_model(f"# {'.' * 300}\nname = '{noise}'\nunit = \"{noise}\"\n{TOML}", "m.toml")
    assert system.name == system.unit == noise


def test_the_limit_of_depth():
    assert parse_model(xml_chain(10_000), "m.xml").top == "g9999"
    with pytest.raises(ModelError, match="limit of 10,000 levels"):
        parse_model(xml_chain(10_001), "m.xml")


def test_a_long_chain_of_parameters():
    link = '<define-parameter name="p{}"><parameter name="p{}"/></define-parameter>'
    last = '<define-parameter name="p3000"><int value="7"/></define-parameter>'
    text = with_xml("".join(link.format(i, i + 1) for i in range(3000)) + last)
    assert parse_model(text, "m.xml").parameters["p0"] == 7


def test_the_deepest_formula_allowed():
    event = '<event name="Насос"/>'
    system = parse_model(XML.replace(event, "<not>" * 96 + event + "</not>" * 96), "m.xml")
    assert len(system.nodes) == 96


@pytest.mark.parametrize("limit", ["NODES", "ELEMENTS"])
def test_the_limits_of_size(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(ModelError, match="limit of 20 "):
        parse_model(xml_chain(20), "m.xml")


def test_fixed_probabilities_load_no_heavy_library():
    script = (
        "import sys; from relstore.systems.readers import parse_model\n"
        f"parse_model({TOML!a}, 'm.toml'); parse_model({XML!a}, 'm.xml')\n"
        "print(sorted({'scipy', 'pydantic', 'pandas'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
