"""Gas models: species data, thermodynamics and transport."""
