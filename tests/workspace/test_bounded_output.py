"""What a kernel sends to the page, with a clock that the test moves."""

import pytest

from mclab._workspace.bounded_output import (
    DISPLAYS_ARE_CUT,
    MESSAGES_AT_ONCE,
    TEXT_IS_CUT,
    BoundedOutput,
    shortened,
)


class Page:
    def __init__(self):
        self.now, self.messages = 0.0, []
        senders = {
            kind: lambda first, *_, kind=kind: self.messages.append((kind, first))
            for kind in ("stdout", "stderr", "display", "update", "clear")
        }
        self.output = BoundedOutput(senders, lambda: self.now)

    def print(self, value, name="stdout", end="\n"):
        self.output.write(name, str(value))
        self.output.write(name, end)

    def text(self, *names):
        return "".join(text for kind, text in self.messages if kind in (names or ["stdout"]))


@pytest.fixture
def page():
    return Page()


def lines(*limits):
    return "".join(f"{i}\n" for i in range(*limits))


def test_a_little_output_is_sent_at_once_and_in_order(page):
    page.print("one")
    page.output.display({"text/plain": "two"})
    page.output.write("stderr", "three")
    page.output.clear()
    assert [first for _, first in page.messages] == [
        *("one", "\n", {"text/plain": "two"}, "three", False)
    ]


@pytest.mark.parametrize("in_one_write", [False, True])
@pytest.mark.parametrize(
    ("count", "notes", "shown"),
    [
        (1000, "", lines(1000)),
        (1020, f"{TEXT_IS_CUT}\n", lines(1020)),
        (3000, f"{TEXT_IS_CUT}\n[Lines left out here: 1,980.]\n", lines(1000) + lines(2980, 3000)),
    ],
    ids=["all", "nearly", "cut"],
)
def test_the_first_and_last_lines_are_shown_and_the_others_counted(
    page, in_one_write, count, notes, shown
):
    for _ in range(2):  # the next cell has its own limits
        page.messages.clear()
        for each in [lines(count)[:-1]] if in_one_write else range(count):
            page.print(each)
        page.output.finish()
        assert (page.text(), page.text("stderr")) == (shown, notes)
        assert len(page.messages) < MESSAGES_AT_ONCE + 5


def test_a_warning_is_shown_after_too_much_printing(page):
    page.print(lines(5000))
    page.print("Take care", "stderr")
    assert page.text("stderr").endswith("Take care\n")


def test_one_endless_line_is_cut(page):
    page.print("x" * 300_000, end="")
    page.output.finish()
    assert page.text() == "x" * 102_000
    assert "[Characters left out here: 198,000.]" in page.text("stderr")


def clear_and_print(page, i):
    page.output.clear(wait=i % 2)
    page.print(i)


def update(page, i):
    page.output.display({"text/plain": str(i)}, transient={"display_id": "a"}, update=True)


@pytest.mark.parametrize(
    ("step", "last", "note"),
    [
        (Page.print, "4999\n", TEXT_IS_CUT),
        (lambda page, i: page.print(i, "stderr"), "4999\n", TEXT_IS_CUT),
        (lambda page, i: page.print(f"{i:60}", end="\r"), "4999\r", ""),
        (lambda page, i: page.output.write("stdout", f"\r{i:60}"), "4999", ""),
        (lambda page, i: page.output.display({"text/plain": "a"}), "4,900.]\n", DISPLAYS_ARE_CUT),
        (clear_and_print, "4999\n", ""),
        (update, "'4999'}", ""),
    ],
)
def test_a_loop_sends_few_messages_and_its_last_state(page, step, last, note):
    for i in range(5000):
        page.now += 0.004
        step(page, i)
    assert note in page.text("stderr")  # while it still runs
    assert note or not page.text("stderr")
    page.output.finish()
    assert len(page.messages) < MESSAGES_AT_ONCE + 210
    assert len(page.text("stdout", "stderr")) < 50_000
    assert str(page.messages[-1][1]).endswith(last)


def test_a_loop_that_clears_shows_whole_drawings(page):
    for i in range(1000):
        page.now += 0.004
        clear_and_print(page, i)
    assert [kind for kind, _ in page.messages[-4:]] == ["clear", "stdout"] * 2
    assert page.messages[-1][1].endswith("\n")


def test_a_change_of_stream_counts_as_a_line(page):
    for name in ["stdout", "stderr"] * 5000:
        page.output.write(name, ".")
    page.output.finish()
    assert len(page.messages) < 2100


def test_large_displays_are_limited_by_their_size(page):
    for _ in range(5):
        page.output.display({"image/png": "x" * 12_000_000})
    page.output.finish()
    assert [kind for kind, _ in page.messages].count("display") == 2
    assert page.text("stderr").endswith("[Displays left out: 3.]\n")


def test_a_long_value_is_cut():
    assert shortened({"text/plain": "short", "text/html": "b"})["text/plain"] == "short"
    cut = shortened({"text/plain": "x" * 100_007})["text/plain"]
    assert cut == "x" * 100_000 + "\n[Characters left out here: 7.]"


def test_bytes_are_refused_as_by_any_text_stream(page):
    with pytest.raises(TypeError, match="must be str, not bytes"):
        page.output.write("stdout", b"1")
