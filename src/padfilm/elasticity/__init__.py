"""Linear thermoelasticity: a solid's displacement from its temperature and its load."""
