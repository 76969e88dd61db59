"""The invented demo plants and the site template, shipped as data."""
