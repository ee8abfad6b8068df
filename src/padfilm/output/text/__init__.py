"""What is written for a terminal, and the units and digits in which figures are shown."""
