"""The pictures of a solution. They import matplotlib, which is slow to load, so import them late."""
