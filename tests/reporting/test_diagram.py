"""Diagrams must fit the page, keep their text apart, and be wired as the model says."""

import base64
import itertools
import random
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pypdf import PdfReader

from relstore.language import speaking
from relstore.reporting import diagram
from relstore.reporting.diagram import lettering, painting
from relstore.reporting.diagram.geometry import PAGE_HEIGHT, PAGE_WIDTH, Stroke, Words
from relstore.systems.model import (
    Component,
    Constant,
    Dependency,
    Fixed,
    Gate,
    Load,
    Network,
    System,
)

AWKWARD = [
    "Насос высокого давления топливной системы",
    "<b>$x^2$ & co</b>",
    "W" * 200,
    "泵\n\x00站",
]


def model(**nodes):
    used = {name for node in nodes.values() for name in node.inputs} - set(nodes)
    return System("test", next(iter(nodes)), dict.fromkeys(used, Component(Fixed(1, 0))), nodes)


def block(kind, *inputs, k=0):
    return Gate(kind, inputs, k, block=True)


def bridge(a, b, c, d, e):
    return Network(
        (("s", "u", a), ("u", "t", b), ("s", "l", c), ("l", "t", d), ("u", "l", e)), *"st"
    )


def grid(size):
    cells = list(itertools.product(range(size), range(size - 1)))
    links = [(f"{i},{j}", f"{i},{j + 1}", f"h{i}_{j}") for i, j in cells]
    links += [(f"{j},{i}", f"{j + 1},{i}", f"v{j}_{i}") for i, j in cells]
    return Network(tuple(links), "0,0", f"{size - 1},{size - 1}")


def many(count):
    return [f"part{number}" for number in range(count)]


MODELS = {
    "awkward blocks": model(s=block("or", *AWKWARD, "v"), v=block("at_least", *AWKWARD, k=2)),
    "awkward bridge": model(s=bridge(*AWKWARD, "e")),
    "awkward tree": model(s=Gate("xor", (*AWKWARD, "n")), n=Gate("not", ("h",)), h=Constant(True)),
    "long series": model(s=block("or", *many(60))),
    "tall parallel": model(s=block("and", *many(60))),
    "wide gate": model(s=Gate("at_least", tuple(many(150)), 100)),
    "mixed": model(s=block("or", "a", "g"), g=Gate("and", ("b", "n")), n=bridge(*"vwxyz")),
    "grid": model(s=grid(10)),
    "dense": model(
        s=Network(tuple((a, b, a + b) for a, b in itertools.combinations("stuvwx", 2)), *"st")
    ),
}


def words(sheet):
    return [mark for mark in sheet.drawing.marks() if isinstance(mark, Words)]


def strokes(sheet, *pens):
    marks = (mark for mark in sheet.drawing.marks() if isinstance(mark, Stroke))
    return [np.array(mark.points) for mark in marks if mark.pen in pens]


def assert_legible(sheet):
    low, high = [], []
    for each in words(sheet):
        half = lettering.width(each.text, each.size) / 2
        low.append((each.x - half, each.y))
        high.append((each.x + half, each.y + each.size * 1.2))
        assert each.size >= 6.5
    low, high = np.array(low), np.array(high)
    assert ((low[:, None] < high) & (high[:, None] > low)).all(2).sum() == len(low)
    points = np.vstack([low, high, *strokes(sheet, "wire", "plain", "strong")])
    assert points.min() >= -0.5
    assert (points.max(0) <= (PAGE_WIDTH + 0.5, sheet.drawing.height + 0.5)).all()
    assert sheet.drawing.height <= PAGE_HEIGHT + 20


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize("name", MODELS)
def test_every_component_is_named_in_full_and_nothing_overlaps(name, language):
    with speaking(language):
        drawn = diagram.draw(MODELS[name])
    assert drawn.note is None
    text = "".join(each.text for sheet in drawn.sheets for each in words(sheet)).replace(" ", "")
    for component in MODELS[name].components:
        assert "".join(component.replace("\x00", "").split()) in text
    for sheet in drawn.sheets:
        assert_legible(sheet)


def test_painted_text_is_no_wider_than_it_was_measured():
    with painting.painted(diagram.draw(MODELS["awkward tree"]).sheets[0].drawing) as figure:
        figure.set_dpi(720)
        renderer = FigureCanvasAgg(figure).get_renderer()
        for text in figure.texts:
            measured = lettering.width(text.get_text(), text.get_size())
            assert text.get_window_extent(renderer).width / 10 <= measured + 1


def conducts(sheet, up):
    """Read the picture as a circuit: wires join where one ends or turns on another."""
    shapes, wires = strokes(sheet, "plain"), strokes(sheet, "wire")
    starts, ends = (np.vstack([wire[cut] for wire in wires]) for cut in (slice(-1), slice(1, None)))
    run = ends - starts

    def touching(point):
        along = np.clip(((point - starts) * run).sum(1) / ((run**2).sum(1) + 1e-12), 0, 1)
        return set(np.flatnonzero(np.hypot(*(starts + along[:, None] * run - point).T) < 0.1))

    def meeting(shape):
        low, high = shape.min(0) - 0.1, shape.max(0) + 0.1
        inside = [((low <= each) & (each <= high)).all(1) for each in (starts, ends)]
        return set(np.flatnonzero(inside[0] | inside[1]))

    joints = [touching(point) for wire in wires for point in wire]
    boxes = [
        (each.text, meeting(shape))
        for shape in shapes
        for each in words(sheet)
        if (shape.min(0) < (each.x, each.y)).all() and (shape.max(0) > (each.x, each.y)).all()
    ]
    source, target = (meeting(shape) for shape in shapes if len(shape) > 4)
    for state in up:
        live, reached = joints + [met for name, met in boxes if state[name]], set(source)
        while more := [met for met in live if met & reached and met - reached]:
            reached.update(*more)
        yield bool(reached & target)


def works(system, name, up):
    node = system.nodes.get(name)
    if node is None:
        return up[name]
    if isinstance(node, Gate):
        return (all if node.kind == "or" else any)(works(system, each, up) for each in node.inputs)
    live, reached = [{a, b} for a, b, each in node.links if works(system, each, up)], {node.source}
    for _ in live:
        reached = reached.union(*(ends for ends in live if ends & reached))
    return node.target in reached


def random_blocks(rng):
    nodes, numbers = {}, itertools.count()

    def grow(depth):
        name = f"n{next(numbers)}"
        if depth and rng.random() < 0.3 + 0.35 * depth:
            return name
        nodes[name] = None
        if depth < 2 and rng.random() < 0.5:
            pairs = ["su", "ut", *(rng.sample("stuvw", 2) for _ in range(rng.randint(1, 6)))]
            nodes[name] = Network(tuple((a, b, grow(depth + 1)) for a, b in pairs), *"st")
        else:
            inputs = [grow(depth + 1) for _ in range(rng.randint(1, 5 if depth else 9))]
            nodes[name] = block(rng.choice(["or", "or", "and"]), *inputs)
        return name

    grow(0)
    return model(**nodes)


@pytest.mark.parametrize("seed", range(40))
def test_the_wires_conduct_exactly_when_the_system_works(seed):
    rng = random.Random(seed)
    system = random_blocks(rng)
    states = [
        {name: rng.random() < share for name in sorted(system.components)}
        for share in np.linspace(0.2, 0.98, 30)
    ]
    states = [up | {name: works(system, name, up) for name in system.nodes} for up in states]
    for number, sheet in enumerate(diagram.draw(system).sheets):
        assert_legible(sheet)
        if not any("The links of a network" in each.text for each in words(sheet)):
            top = sheet.title if number else system.top
            assert list(conducts(sheet, states)) == [up[top] for up in states]


def test_a_bridge_is_drawn_as_a_bridge():
    at = {each.text: each for each in words(diagram.draw(model(s=bridge(*"abcde"))).sheets[0])}
    a, b, c, d, e = (at[name] for name in "abcde")
    assert a.x == c.x < e.x < b.x == d.x
    assert a.y == b.y < e.y < c.y == d.y


def test_k_of_n_counts_what_works_in_a_block_and_what_fails_in_a_gate():
    for node, label in (
        (block("at_least", *"abcd", k=2), "3 of 4"),
        (Gate("at_least", (*"abcd",), 2), "2/4"),
    ):
        assert label in [each.text for each in words(diagram.draw(model(s=node)).sheets[0])]


def test_marks_appear_with_their_key():
    system = model(s=block("or", "a", "p"), p=block("and", "b", "q"), q=block("or", "b", "c"))
    sheet = diagram.draw(system, highlight={"a"}).sheets[0]
    text = {each.text for each in words(sheet)}
    assert {"single point of failure", "one thing, used in several places"} <= text
    # Each count includes the sample in the key.
    assert len(strokes(sheet, "strong")) == 2
    assert len(strokes(sheet, "solid")) == 3


def test_a_mixed_model_takes_a_figure_for_each_kind():
    sheets = diagram.draw(MODELS["mixed"]).sheets
    expected = [("test", "block diagram"), ("g", "fault tree"), ("n", "block diagram")]
    assert [(sheet.title, sheet.kind) for sheet in sheets] == expected


@pytest.mark.parametrize("as_blocks", [True, False])
def test_a_huge_model_stops_with_a_note(as_blocks):
    kinds = itertools.cycle(["and", "or"])
    nodes = {f"g{n}": Gate(next(kinds), (f"g{n + 1}",) * 2, block=as_blocks) for n in range(2000)}
    drawn = diagram.draw(model(**nodes), most=2)
    assert len(drawn.sheets) == 2
    assert drawn.note.startswith("The drawing stops at 2 figures. Not drawn: “g")


def test_names_never_become_markup_and_the_file_is_a_page_wide(tmp_path):
    drawn = diagram.draw(MODELS["awkward blocks"])
    svg = ElementTree.fromstring(base64.b64decode(diagram.image(drawn.sheets[0]).split(",")[1]))
    assert not [each for each in svg.iter() if each.tag.endswith("}b")]
    diagram.save(drawn, str(tmp_path / "system.pdf"))
    assert float(PdfReader(tmp_path / "system.pdf").pages[0].mediabox.width) == pytest.approx(496.8)


def test_an_arm_of_several_links_stays_level_and_in_order():
    links = (("u", "m", "a2"), ("s", "m", "a1"), *bridge(*"abcde").links[1:])
    at = {each.text: each for each in words(diagram.draw(model(s=Network(links, *"st"))).sheets[0])}
    assert at["a1"].x < at["a2"].x < at["e"].x < at["b"].x
    assert at["a1"].y == at["a2"].y == at["b"].y


def sheet_texts(system):
    drawn = diagram.draw(system)
    for sheet in drawn.sheets:
        assert_legible(sheet)
    return [" ".join(each.text for each in words(sheet)) for sheet in drawn.sheets]


@pytest.mark.parametrize(
    ("speed", "says"), [(0, "cold standby"), (1, "hot standby"), (0.25, "dormancy 0.25")]
)
@pytest.mark.parametrize("as_block", [True, False])
def test_a_standby_shows_the_dormancy_of_its_spares(speed, says, as_block):
    system = model(s=Gate("standby", ("a", "b"), block=as_block))
    system.components["b"] = Component(Fixed(1, 0), dormancy=speed)
    assert says in sheet_texts(system)[0]


def test_what_acts_from_outside_the_tree_is_told_and_drawn():
    system = model(
        s=Gate("pand", ("a", "p", "f")),
        p=Gate("por", ("b", "c")),
        f=Dependency("s", ("b",)),
        g=Dependency("surge", ("a", "b"), 0.2),
        surge=Gate("or", ("x", "y")),
        order=Gate("seq", ("c", "a")),
    )
    first, second = sheet_texts(replace(system, loads=(Load("a", 3, "b", while_down=True),)))
    for text in (
        *("PAND", "POR", "never fails itself", "When “s” fails, so does “b”."),
        "When “surge” fails, so do “a” and “b”, with probability 0.2.",
        "“c” and “a” can fail only in that order.",
        "“a” ages at 3 times its usual pace while “b” is down.",
    ):
        assert text in first
    assert set(second.split()) == {"surge", "OR", "x", "y"}


def test_many_dependencies_still_fit_the_page():
    dependencies = {f"f{name}": Dependency(name, tuple(AWKWARD)) for name in many(40)}
    assert "not listed" in sheet_texts(model(s=block("and", *many(60)), **dependencies))[0]
