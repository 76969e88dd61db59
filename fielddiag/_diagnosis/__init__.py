"""From readings to analysis, findings, ranked causes and the next step."""
