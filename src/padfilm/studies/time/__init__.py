"""A bearing in time: starts, stops and overloads."""
