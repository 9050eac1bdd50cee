"""The files that zpg_qdot reads and writes."""
