"""What the `rps` package exports, put together from the layers below."""
