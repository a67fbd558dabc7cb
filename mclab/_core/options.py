"""The options of `mclab interval` in a message, respelled for a reader who is in Python."""

import re
from collections.abc import Mapping

# An option on a file's layout, with its value if the message gives one.
OPTION = re.compile(
    r"(?<!\S)--(?P<name>column|separator|decimal|header|skip|sheet|encoding)\b"
    r"(?: (?P<value>\d+|[.,;|]|(?:none|space|tab)\b))?"
)


def with_arguments_for_options(message: str, replacements: Mapping[str, str] | None = None) -> str:
    """Write each option as the argument of `datasets.read`, or as `replacements` has it by name."""

    def respelled(option: re.Match[str]) -> str:
        name, value = option["name"], option["value"] or "..."
        if replacements and name in replacements:
            return replacements[name]
        if name == "header":
            return "header=True"
        return f"{name}={value}" if name == "skip" else f'{name}="{value}"'

    return OPTION.sub(respelled, message)
