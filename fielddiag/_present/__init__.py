"""Results as JSON, text and charts, for the command line and the TUI alike."""
