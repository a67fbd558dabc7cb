"""The `mclab` command. Each subcommand imports what it needs only when it runs."""

import argparse
import io
import sys

import mclab
from mclab._cli import assign, grade


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="mclab", description="Tools of the Monte Carlo course.")
    parser.add_argument("--version", action="version", version=f"mclab {mclab.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in {"assign": assign, "grade": grade}.items():
        # No abbreviations: an option added later would make one ambiguous.
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_options(command)
        command.set_defaults(run=module.run)
    options = parser.parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # an old Windows console lacks some letters
    try:
        options.run(options)
    except (ValueError, OSError) as error:
        reason = str(error)
        if isinstance(error, OSError) and error.filename:
            reason = f"{error.filename}: {error.strerror}"
        print(f"mclab {options.command}: {reason}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
