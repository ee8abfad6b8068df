"""Solves many cases at once, and saves each as it arrives."""
