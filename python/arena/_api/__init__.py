"""The functions and classes that a script or a notebook calls outside a tournament."""
