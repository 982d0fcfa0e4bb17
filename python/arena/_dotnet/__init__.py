"""The engine, loaded into this process."""
