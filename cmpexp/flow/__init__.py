"""Inviscid flow: states and the processes between them."""
