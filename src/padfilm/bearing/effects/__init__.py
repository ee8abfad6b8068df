"""How flow and heat act back on the film: one module an effect."""
