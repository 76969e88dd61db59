"""The site file: its models, its loader and its editor."""
