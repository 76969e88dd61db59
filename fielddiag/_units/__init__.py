"""Typed text to SI and back."""
