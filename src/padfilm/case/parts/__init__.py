"""The parts that several kinds read alike: sizes, gaps, solids and their supports."""
