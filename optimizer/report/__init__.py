save = None
