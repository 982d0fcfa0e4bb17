"""Sends what was defined in a notebook to the workers."""
from .files import forget_classes

# The files that have been written for cells call it by this name.
__all__ = ["forget_classes"]
