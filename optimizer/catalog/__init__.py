"""The catalogue: belt families as folders of data. `load_catalog` is the way in."""
