"""The self-contained HTML page. Its templates escape every value, and it loads nothing."""
