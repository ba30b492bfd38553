"""The article: its values and its checks, read from the committed results."""
