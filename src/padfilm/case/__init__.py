"""Case files: schema, units, oils and materials. Hands on plain SI floats."""
