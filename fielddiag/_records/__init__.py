"""What is kept: visits, drafts and reports."""
