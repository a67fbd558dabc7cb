"""Every note's advice, followed.

`python -m tests.notes.advice.cases [WORD …]` prints the coverages of docs/error-bars.md, or those
whose code or problem has one of the words.
"""

import sys
import time
from importlib import import_module
from pathlib import Path

from tests.notes.advice.following import follow

CASES = {
    f"{each.code}: {each.problem}": each
    for path in sorted(Path(__file__).parent.glob("on_*.py"))
    for each in import_module(f"tests.notes.advice.{path.stem}").ADVICE
}


def main(words):
    print("| code and problem | runs | had the note | covered before | after | seconds |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, advice in CASES.items():
        if not words or any(word in name for word in words):
            started = time.process_time()
            shares = (f"{100 * share:.1f} % |" for share in follow(advice)[:3])
            seconds = time.process_time() - started
            print(f"| {name} | {advice.repeats:,} |", *shares, f"{seconds:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
