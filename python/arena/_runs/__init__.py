"""A run as a learner sees it, wherever its referee is."""
