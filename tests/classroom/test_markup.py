"""Whatever a student writes, the page made of it has only harmless elements."""

from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mclab._checks.exercise import REGISTER
from mclab._checks.solutions import solution_as_markdown
from mclab._classroom import markup
from mclab._classroom.markup import formulas
from mclab._classroom.running.outputs import final_outputs

TEXT = {"p", "b", "em", "strong", "code", "pre", "ul", "ol", "li", "blockquote", "hr", "br"}
TABLE = {"table", "thead", "tbody", "tr", "th", "td"}
PIECES = [
    *("<script>a</script>", "<img src=x onerror=a>", "<svg/onload=a>", "</pre>", "<!--", "&lt;"),
    *("[a](javascript:a)", "![a](http://a/b)", "<http://a>", "[a]: //a", "[a]", '"', "'"),
    *("$", "$$", "\\text{", "\\href{a}{", "\\color{", "\\style{a}{", "\\frac", "{", "}"),
    *("`", "```", "\n", "\n\n", "# ", "- ", "1. ", "|a|\n|-|\n|", "\ue0009\ue001", "\ud83d"),
]
written = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


def elements(text):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, options: found.append((tag, dict(options)))
    parser.feed(text)
    return found


@given(written, written)
def test_nothing_in_a_cell_can_run_or_fetch(text, other):
    forms = {"image/png": other, "text/html": text, "application/javascript": text}
    outputs = [{"data": forms}, {"data": {"image/svg+xml": "<svg>" + text}}, {"text": [text, 1]}]
    cells = [
        {"cell_type": "markdown", "source": text, "attachments": {"a": forms}},
        {"cell_type": "code", "source": text, "outputs": outputs},
    ]
    for tag, options in elements(markup.from_cells(cells)):
        assert tag in TEXT | TABLE | {"img"} or formulas.MATHML.fullmatch(tag)
        assert set(options) <= {"class", "alt", "src", "start", "style", *formulas.MATHML_OPTIONS}
        assert options.get("src", "data:image/").startswith("data:image/")


def test_an_attached_picture_shows_and_code_keeps_its_dollars():
    page = markup.from_markdown("![a](attachment:a.png) `$a$`", {"a.png": {"image/png": "QUJD"}})
    assert 'src="data:image/png;base64,QUJD"' in page
    assert "<code>$a$</code>" in page


@pytest.mark.parametrize("slug", [slug for slug, each in REGISTER.items() if each.notebook])
def test_the_courses_formulas_are_all_typeset(slug):
    exercise = REGISTER[slug]
    given = exercise.kind.example
    for text in (
        exercise.statement_for(given),
        solution_as_markdown(exercise, given).partition("```")[0],
    ):
        assert [sign for sign in "$\\" if sign in markup.from_markdown(text)] == []


def shown(data):
    return markup.from_cells([{"cell_type": "code", "source": "", "outputs": [{"data": data}]}])


@pytest.mark.parametrize("layout", ["align", "align*", "aligned", "eqnarray", "split"])
@pytest.mark.parametrize("around", ["{}", "$${}$$", "Text\n{}\ntext"])
def test_aligned_equations_are_typeset(layout, around):
    latex = rf"\begin{{{layout}}} a_1 &= b_1 \\ &= c \end{{{layout}}}"
    page = markup.from_markdown(around.format(latex))
    assert [tag for tag, _ in elements(page)].count("mtr") == 2
    assert "&amp;" not in page
    assert "\\" not in page


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("text/markdown", "**a** is $x^2$"),
        ("text/latex", r"$\displaystyle x^2$"),
        ("text/latex", r"\[x^2\]"),
    ],
)
def test_displayed_markdown_and_maths_are_typeset(kind, text):
    page = shown({kind: text, "text/plain": "<IPython.core.display object>"})
    assert "<msup>" in page
    assert "IPython" not in page


@pytest.mark.parametrize(
    "text",
    [
        "![a](data:image/png;base64,QUJD)",
        '<img src="data:image/png;base64,QUJD" width=20>',
        '<center><img src="attachment:a b.png"></center>',
        "![a](attachment:a%20b.png)",
        "![a](./own.png)",
    ],
)
def test_a_picture_shows_however_it_is_included(tmp_path, text):
    (tmp_path / "1").write_bytes(b"ABC")
    page = markup.from_markdown(
        text, {"a b.png": {"image/png": "QUJD"}}, {"own.png": tmp_path / "1"}
    )
    assert [o["src"] for tag, o in elements(page) if tag == "img"] == ["data:image/png;base64,QUJD"]


def test_outputs_are_those_that_jupyter_shows_in_the_end():
    def message(kind, text="", **more):
        return {"output_type": kind, "text": text, **more}

    named = {"transient": {"display_id": "a"}}
    sent = {
        0: [message("display_data", "old", **named), message("stream", "kept")],
        1: [message("stream", "gone"), message("clear_output"), message("stream", "new")],
        2: [message("stream", "last"), message("clear_output", wait=True)],
        3: [message("update_display_data", "updated", **named)],
    }
    texts = [[each["text"] for each in cell] for cell in final_outputs(sent).values()]
    assert texts == [["updated", "kept"], ["new"], ["last"], []]


def test_a_teachers_comment_has_its_formulas_and_is_otherwise_text():
    page = markup.with_formulas(r"<b>Divide</b> by $\sqrt{n}$, *not* by n.")
    assert [tag for tag, _ in elements(page) if not formulas.MATHML.fullmatch(tag)] == []
    assert "<msqrt>" in page
    assert "*not*" in page
    assert markup.with_formulas("$5 or $10") == "$5 or $10"
