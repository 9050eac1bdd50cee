"""Heating through time: trajectories, film coefficient tables, and the wall's response."""
