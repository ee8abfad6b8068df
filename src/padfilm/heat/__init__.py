"""The heat equation: weak forms, the one assembler, and the heat balance."""
