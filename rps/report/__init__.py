"""Tables, statistics, charts and HTML pages."""
