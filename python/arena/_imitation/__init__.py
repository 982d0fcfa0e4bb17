"""What a script or a notebook expects of Gym, Gymnasium and IPython."""
