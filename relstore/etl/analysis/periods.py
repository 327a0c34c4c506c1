"""Each period that holds the as-of day, beside the one before it."""


def add_periods(results, records, history, nodes, as_of, confidence):
    return None
