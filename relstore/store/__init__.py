"""Private: tables, views, connections and the one write path."""
