"""Skin friction and heat flux."""
