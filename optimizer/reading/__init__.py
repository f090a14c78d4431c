"""Reading what people type and save: numbers, units, text files, tables and part markings."""
