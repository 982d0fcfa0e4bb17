"""Loads the user's code: afresh for each run, seeded, and with a record of what it reads."""
