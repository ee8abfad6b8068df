"""Units as engineers type them, and the quantities that carry them."""
