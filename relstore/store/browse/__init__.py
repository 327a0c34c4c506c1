"""What the web pages read. Private to relstore."""
