"""Turns an environment with Gymnasium's interface into a tabular problem."""
