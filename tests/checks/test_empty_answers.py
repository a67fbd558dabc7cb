import dis

import pytest

from mclab._checks.probe import is_attempt

EMPTY = ["return ...", "pass", "...", "return", "'Help.'", "'Help.'\n ...\n pass\n return ..."]
TRIED = ["return 0", "return True", "return ''", "return ()", "return x", "x + 1", "while 1: pass"]


@pytest.fixture(params=["as it is", "with None loaded by another opcode"], autouse=True)
def python(request, monkeypatch):
    def renamed(function, real=dis.get_instructions):
        for step in real(function):
            if "CONST" in step.opname and step.argval is None:
                step = step._replace(opname="LOAD_COMMON_CONSTANT", opcode=255, argval=7)
            yield step

    if request.param != "as it is":
        monkeypatch.setattr(dis, "get_instructions", renamed)


@pytest.mark.parametrize("body", EMPTY + TRIED)
def test_only_a_body_that_does_nothing_is_not_an_attempt(body):
    exec(f"def answer(x):\n {body}", names := {})
    assert is_attempt(names["answer"]) == (body in TRIED)
