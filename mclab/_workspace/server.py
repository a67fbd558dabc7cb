"""What runs inside Jupyter's server: the choice of kernel, and notebooks kept free of widgets."""

import inspect
import sys
from typing import Any

from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, KernelSpec, KernelSpecManager

from mclab._workspace.notebooks import drop_widgets, is_of_the_course

# The notebook's folder comes last: a student can import their files, and none hides a library.
LAUNCH = (
    "import sys; sys.path.append(''); from ipykernel import kernelapp; "
    "kernelapp.launch_new_instance()"
)
PREPARE = "--IPKernelApp.extra_extensions=mclab._workspace.preloading"
LARGEST_MESSAGE = 500 * 10**6  # bytes; Tornado drops an upload of over 10 MB unless told this


class Kernels(KernelSpecManager):
    """Lists the user's kernels, but with this environment, which has the course, as "python3"."""

    def find_kernel_specs(self) -> dict[str, str]:
        return super().find_kernel_specs() | {NATIVE_KERNEL_NAME: RESOURCES}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name.lower() != NATIVE_KERNEL_NAME:
            return super().get_kernel_spec(kernel_name)
        python = [sys.executable, "-P", "-Xfrozen_modules=off"]  # or the debugger warns
        argv = [*python, "-c", LAUNCH, "-f", "{connection_file}", PREPARE]
        return KernelSpec(resource_dir=RESOURCES, **get_kernel_dict() | {"argv": argv})


def _load_jupyter_server_extension(server: Any) -> None:
    """Make Jupyter's server take large uploads, and remove widgets when it saves or opens.

    A widget dies with its kernel, and JupyterLab would show an error in its picture's place.
    """
    server.web_app.settings.setdefault("websocket_max_message_size", LARGEST_MESSAGE)
    contents = server.contents_manager
    contents.register_pre_save_hook(_without_widgets)
    get = contents.get

    async def get_later(*args: Any, **kwargs: Any) -> Any:
        return _without_widgets(await get(*args, **kwargs))

    def get_now(*args: Any, **kwargs: Any) -> Any:
        return _without_widgets(get(*args, **kwargs))

    contents.get = get_later if inspect.iscoroutinefunction(get) else get_now


def _without_widgets(model: dict[str, Any], **_: object) -> dict[str, Any]:
    notebook = model.get("content")
    if model.get("type") == "notebook" and notebook and is_of_the_course(notebook):
        drop_widgets(notebook)
    return model
