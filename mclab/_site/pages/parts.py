"""Pieces of markup that several pages share. `root` is the way from a page to the site's top."""

import html
import json
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote


def fenced(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def raw(markup: str) -> str:
    return fenced(markup, "{raw} html")


def button(address: str, text: str, *, is_main: bool = False, extra: str = "") -> str:
    return f'<a class="button{" main" * is_main}" href="{address}"{extra}>{html.escape(text)}</a>'


def in_the_lab(root: str, path: str) -> str:
    return f"{root}lab/notebooks/index.html?path={quote(path)}"


def download(root: str, path: str, text: str) -> str:
    return button(f"{root}downloads/{quote(path)}", text, extra=" download")


def buttons(root: str, path: str, *, with_lab: bool, more: str = "") -> str:
    lab = button(in_the_lab(root, path), "Open in the lab", is_main=True) * with_lab
    return f'<p class="buttons">{lab}{download(root, path, "Download the notebook")}{more}</p>'


def picture(address: str, about: Mapping[str, Any]) -> str:
    wanted = (name for name in ("alt", "width", "height") if name in about)
    attributes = "".join(f' {name}="{html.escape(str(about[name]))}"' for name in wanted)
    return f'<img class="picture dark-light" src="{address}"{attributes}>'


def explorer(root: str, frames: Mapping[str, Any]) -> str:
    """Its first frame, which is all that shows until explorer.js adds the controls."""
    first = frames["frames"][",".join([*(str(c["start"]) for c in frames["controls"]), "1"])]
    data = json.dumps({**frames, "folder": f"{root}frames/"}).replace("<", "\\u003c")
    return (
        f'<figure class="explorer tex2jax_ignore"><script type="application/json">{data}</script>'
        f"{picture(f'{root}frames/' + first['file'], first)}"
        f'<figcaption aria-live="polite">{html.escape(first["text"])}</figcaption></figure>'
    )
