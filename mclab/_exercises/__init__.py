"""The course's exercises and their solutions: module nbNN_… holds those of notebook NN."""

from importlib import import_module
from pkgutil import iter_modules

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
