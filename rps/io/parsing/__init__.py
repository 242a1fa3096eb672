"""Numbers, dates, links, encodings and sheets, as people write them."""
