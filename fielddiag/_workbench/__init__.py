"""What the command line and the TUI both do with a site."""
