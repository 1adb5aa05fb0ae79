"""The methodologies, as declarations. A sub-package exports its `METHODS` and `ADDITIONS`."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from ifcosts.methods.method import Addition, Method
from ifcosts.schema import Refusal

__all__ = ["Method", "all_additions", "all_methods", "method_named"]


def _exported(name: str) -> list[Any]:
    packages = (found.name for found in pkgutil.iter_modules(__path__) if found.ispkg)
    modules = (import_module(f"{__name__}.{package}") for package in packages)
    return [each for module in modules for each in getattr(module, name, ())]


@cache
def all_methods() -> dict[str, Method]:
    """Those that give a relevant cost come first."""
    methods = sorted(_exported("METHODS"), key=lambda method: not method.gives_relevant_cost)
    return {method.name: method for method in methods}


@cache
def all_additions() -> tuple[Addition, ...]:
    return tuple(_exported("ADDITIONS"))


def method_named(name: str) -> Method:
    """The method with this name, title or alias, in any case."""
    for method in all_methods().values():
        if name.strip().casefold() in map(
            str.casefold, (method.name, method.title, *method.aliases)
        ):
            return method
    raise Refusal.because(
        f"There is no method {name!r}.", f"Choose one of {', '.join(all_methods())}."
    )
