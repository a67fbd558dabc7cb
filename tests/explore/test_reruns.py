"""In a real kernel, a rerun cell frees its old explorer, and one that is still shown works."""

import ast

import pytest
from jupyter_client.manager import start_new_kernel

from mclab.explore._explorer import WIDGET_VIEW

pytestmark = pytest.mark.rest

SET_UP = """
import gc, ipywidgets, weakref
from matplotlib.figure import Figure
from mclab.explore import Choice, Explorer, Slider, Text, Upload

def make():
    def draw(rng, n, **others):
        return Figure((1, 1)), f"n is {n}"
    functions.add(draw)
    return Explorer(
        draw, n=Slider("n", 0, 9, start=0), a=Choice("a", [1]), b=Text("b"), c=Upload("c")
    )

def census():
    gc.collect()
    kinds = [type(each) for each in gc.get_objects()]
    widgets = sum(issubclass(kind, ipywidgets.Widget) for kind in kinds)
    comms = len(get_ipython().kernel.comm_manager.comms)
    return kinds.count(Explorer), len(functions), widgets, comms

functions = weakref.WeakSet()
"""
EDITORS = {
    "JupyterLab": lambda cell: {"cellId": cell, "deletedCells": []},
    "Colab": lambda cell: {"colab": {"cell_id": cell}},
}


class Notebook:
    """What an editor does: it runs cells, and moves the sliders in their outputs."""

    def __init__(self, client):
        self.client, self.states, self.cells = client, {}, set()
        self.metadata_of = EDITORS["JupyterLab"]

    def send(self, kind, content, metadata):
        request = self.client.session.msg(kind, content, metadata=metadata)
        self.client.shell_channel.send(request)
        replies = []
        while True:
            reply = self.client.get_iopub_msg(timeout=120)
            content = reply["content"]
            if reply["msg_type"] == "comm_open":
                self.states[content["comm_id"]] = content["data"]["state"]
            if reply["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                if content.get("execution_state") == "idle":
                    return replies
                replies.append(content)

    def run(self, cell, code, *, fails=False, **metadata):
        self.cells.add(cell)
        content = {"code": code, "silent": False, "stop_on_error": False}
        replies = self.send("execute_request", content, self.metadata_of(cell) | metadata)
        assert any("ename" in reply for reply in replies) == fails, replies
        assert not any(reply.get("name") == "stderr" for reply in replies), replies
        return replies

    def show(self, cell, code):
        """Run a cell, and return the id of each explorer that it shows."""
        outputs = [reply.get("data", {}) for reply in self.run(cell, code)]
        return [data[WIDGET_VIEW]["model_id"] for data in outputs if WIDGET_VIEW in data]

    def value(self, expression):
        replies = self.run("value", f"print(repr({expression}))")
        return ast.literal_eval("".join(reply.get("text", "") for reply in replies))

    def works(self, box):
        slider = self.states[box]["children"][0].removeprefix("IPY_MODEL_")
        self.states[slider]["index"] += 1
        index = self.states[slider]["index"]
        data = {"method": "update", "state": {"index": index}, "buffer_paths": []}
        return f"n is {index}" in str(self.send("comm_msg", {"comm_id": slider, "data": data}, {}))


@pytest.fixture(scope="module")
def started():
    manager, client = start_new_kernel(startup_timeout=120)
    try:
        notebook = Notebook(client)
        notebook.run("set-up", SET_UP)
        yield notebook
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.fixture
def notebook(started):
    yield started
    for cell in list(started.cells):
        started.run(cell, "kept = None")
    started.metadata_of = EDITORS["JupyterLab"]


@pytest.mark.parametrize("editor", EDITORS)
@pytest.mark.parametrize(
    "code", ["make()", "kept = make()\nkept", "for i in range(2): display(make())", "make();"]
)
def test_a_rerun_leaves_nothing_behind(notebook, editor, code):
    notebook.metadata_of = EDITORS[editor]
    empty = notebook.value("census()")
    notebook.run("a", code)
    once = notebook.value("census()")
    for _ in range(4):
        shown = notebook.show("a", code)
    assert notebook.value("census()") == once
    assert all(map(notebook.works, shown))
    notebook.run("a", "kept = None")
    assert notebook.value("census()") == empty


def test_failed_first_drawings_do_not_pile_up(notebook):
    counts = []
    for _ in range(4):
        notebook.run("a", "Explorer(lambda n: 1 / n, n=Slider('n', 0, 1, start=0))", fails=True)
        counts.append(notebook.value("census()"))
    assert counts[1] == counts[-1]


def test_a_rerun_spares_another_cell_with_the_same_code(notebook):
    [first], [second] = notebook.show("a", "make()"), notebook.show("b", "make()")
    [third] = notebook.show("a", "make()")
    assert [notebook.works(box) for box in (first, second, third)] == [False, True, True]


def test_a_cell_within_a_cell_is_no_rerun(notebook):
    shown = notebook.show("a", "display(make())\nget_ipython().run_cell('pass')\nmake()")
    assert [notebook.works(box) for box in shown] == [True, True]


@pytest.mark.parametrize("name", ["kept", "_"])
def test_an_explorer_in_a_variable_can_be_shown_again(notebook, name):
    [box] = notebook.show("a", f"{name} = make()\ndisplay({name})")
    notebook.run("a", "pass")
    assert notebook.show("b", f"display({name}, {name})") == [box, box]
    assert notebook.show("c", f"display({name})") == [box]
    notebook.run("b", f"del {name}")
    assert notebook.works(box)


def test_other_results_stay_in_the_history(notebook):
    notebook.run("a", "make()")
    notebook.run("b", "6 * 7")
    notebook.run("a", "make()")
    assert notebook.value("(__, 42 in Out.values(), type(_).__name__)") == (42, True, "Explorer")


def test_a_deleted_cell_may_be_brought_back(notebook):
    [box] = notebook.show("a", "make()")
    notebook.run("b", "pass", deletedCells=["a"])
    assert notebook.works(box)


def test_with_no_cell_ids_a_cell_is_known_by_its_code(notebook):
    notebook.metadata_of = lambda cell: {}
    shown = [*notebook.show("a", "display(make())"), *notebook.show("b", "make()")]
    once = notebook.value("census()")
    shown[1:] = notebook.show("b", "make()")
    assert notebook.value("census()") == once
    assert [notebook.works(box) for box in shown] == [True, True]
