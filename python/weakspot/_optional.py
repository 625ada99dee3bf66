"""Libraries that weakspot uses where they are installed, and does not install."""

import importlib
from typing import Any


def optional(module: str, otherwise: str = "") -> Any:
    """The module, or an error that says how to get it, or what to do `otherwise`."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        raise ImportError(f"this needs {library}: pip install {library}{otherwise}") from error
