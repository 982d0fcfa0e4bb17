"""Sends what was defined in a notebook to the workers."""
from .pickling import Unpickler, forget_classes
from .places import import_all
from .settings import unpack

# The files that have been written for cells call them by these names.
__all__ = ["Unpickler", "forget_classes", "import_all", "unpack"]
