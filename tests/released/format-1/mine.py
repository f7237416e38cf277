def right(values):
    return min(range(len(values)), key=lambda start: values[start:] + values[:start])


def wrong(values):
    return values.index(min(values))
