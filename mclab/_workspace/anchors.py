"""Links to sections. GitHub names a section in lower case, and JupyterLab keeps it as written."""

import re
from pathlib import Path

from mclab._core.notebooks import parsed, source

SECTION_LINK = re.compile(rb"\]\((?P<file>[\w./-]*)#(?P<anchor>[^)\s]+)\)")


def with_jupyterlab_anchors(doc: Path) -> bytes:
    """Return a doc's content, with each link to a section in the form that JupyterLab follows."""

    def converted(link: re.Match[bytes]) -> bytes:
        target = doc.parent / link["file"].decode() if link["file"] else doc
        anchor = jupyterlab_anchors(target).get(link["anchor"].decode(errors="replace"))
        return b"](%s#%s)" % (link["file"], anchor.encode()) if anchor else link[0]

    return SECTION_LINK.sub(converted, doc.read_bytes())


def jupyterlab_anchors(page: Path) -> dict[str, str]:
    """Return JupyterLab's anchor for each heading of a doc or a notebook, by GitHub's anchor."""
    content = page.read_bytes() if page.is_file() else b""
    if notebook := parsed(content):
        text = "\n".join(source(c) for c in notebook["cells"] if c["cell_type"] == "markdown")
    else:
        text = re.sub(r"(?ms)^```.*?^```", "", content.decode(errors="replace"))
    headings = re.findall(r"(?m)^#+ (.+?)\s*$", text)
    anchors = [re.sub("[`*]", "", heading).replace(" ", "-") for heading in headings]
    return {re.sub(r"[^\w-]", "", anchor.lower()): anchor for anchor in reversed(anchors)}
