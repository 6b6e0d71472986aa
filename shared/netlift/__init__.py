"""Population estimates from netting surveys of lake fish.

The names in `__all__` are the public API. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from netlift.version import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from netlift.api import *  # noqa: F403
    from netlift.api import __all__ as __all__
else:

    def __getattr__(name: str) -> Any:
        """The API loads on first use, so that the commands and the app start without the parts they do not need."""
        api = import_module("netlift.api")
        globals().update({public: getattr(api, public) for public in api.__all__}, __all__=api.__all__)
        if name not in globals():
            raise AttributeError(f"module 'netlift' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*import_module("netlift.api").__all__, "__all__", "__version__"]
