"""The wall: its heat balance, steady and through time."""
