"""What the host starts this package for: to describe a learner, to play its runs, or to step an environment."""
