"""Speed and quality measurements; see docs/speed.md."""
