"""Gas mixtures in isentropic flow and through shocks."""
