"""From a figure to the picture that a notebook shows."""

import base64
import io
import textwrap
import threading
from typing import Any

import numpy as np
from matplotlib import image
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

Pixels = NDArray[np.uint8]

# JupyterLab handles a slider on a thread of its own, and Matplotlib's text is not thread-safe.
_drawing = threading.Lock()


def pixels(fig: Figure) -> Pixels:
    canvas: Any = fig.canvas if isinstance(fig.canvas, FigureCanvasAgg) else FigureCanvasAgg(fig)
    with _drawing:
        canvas.draw()
        return np.array(canvas.buffer_rgba())


def captioned(picture: Pixels, caption: str, dpi: float) -> Pixels:
    lines = [line for part in caption.splitlines() for line in textwrap.wrap(part, 105)]
    if not lines:
        return picture
    # Half a pixel more, since the canvas rounds its width down.
    strip = Figure(((picture.shape[1] + 0.5) / dpi, 0.12 + 0.16 * len(lines)), dpi=dpi)
    strip.text(0.02, 0.5, "\n".join(lines), va="center", size=9, parse_math=False)
    return np.vstack([picture, pixels(strip)])


def png(picture: Pixels, *, compression: int = 6) -> bytes:
    file = io.BytesIO()
    image.imsave(file, picture, format="png", pil_kwargs={"compress_level": compression})
    return file.getvalue()


def bundle(picture: bytes, *, text: str, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output and its metadata: the picture, and the text that stands for it."""
    data = {"image/png": base64.b64encode(picture).decode("ascii"), "text/plain": text}
    return data, {"image/png": {"alt": alt}}
